import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { WavedeskError } from '../errors.ts';
import { isOpenFileAt, writableSubfolder } from './folders.ts';
import { HEARTBEAT_MS, lockOwner, lockPathOf, startTimeOf, type Owner } from './lock-owner.ts';
import { inTurn } from './turn.ts';

/** Makes this process a session's only writer, taking over from one that has died. */
export class SessionLock {
  readonly #path: string;
  readonly #heartbeat: NodeJS.Timeout;
  #descriptor: number | null;

  constructor(sessionFolder: string) {
    writableSubfolder(sessionFolder, 'history');
    const path = lockPathOf(sessionFolder);
    const { pid } = process;
    const folder = fs.realpathSync(sessionFolder);
    const self: Owner = { pid, host: hostname(), folder, startedAt: startTimeOf(pid), isHeldOpen: true };
    // Finding a lock dead and replacing it are one turn, or two openers could each replace the other's.
    const descriptor = inTurn(path, () => {
      const owner = lockOwner(sessionFolder);
      if (owner) {
        const where = owner.host === self.host ? '' : ` on ${owner.host}`;
        throw new WavedeskError(
          `${sessionFolder} is already open in another Wavedesk (process ${owner.pid}${where}). Close it there first.`,
        );
      }
      fs.rmSync(path, { force: true, recursive: true });
      fs.writeFileSync(path, JSON.stringify(self), { flag: 'wx' });
      return fs.openSync(path, 'r+');
    });
    this.#path = path;
    this.#descriptor = descriptor;
    this.#heartbeat = setInterval(() => {
      try {
        fs.futimesSync(descriptor, new Date(), new Date());
      } catch {
        // The disk has gone; the next save will say so.
      }
    }, HEARTBEAT_MS).unref();
  }

  /** False once the folder has gone, or another process has taken this one for dead. */
  get isHeld(): boolean {
    return isOpenFileAt(this.#descriptor, this.#path);
  }

  release(): void {
    const descriptor = this.#descriptor;
    if (descriptor === null) return;
    const wasHeld = this.isHeld;
    clearInterval(this.#heartbeat);
    this.#descriptor = null;
    try {
      if (wasHeld) fs.rmSync(this.#path, { force: true });
      // An empty lock holds nobody back, wherever its folder has gone.
      else fs.ftruncateSync(descriptor);
    } catch {
      // It is dead anyway once this process ends.
    } finally {
      fs.closeSync(descriptor);
    }
  }
}
