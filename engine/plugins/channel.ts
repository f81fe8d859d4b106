// The pipes that carry a plug-in's audio.
import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PluginLink } from '../effects/plugin/link.ts';

const IS_WINDOWS = process.platform === 'win32';
const CLOSING_TRIES = 200;

export interface Channel {
  readonly link: PluginLink;
  /** Call it once the process has ended, which frees any thread that waits for it. */
  close(): Promise<void>;
}

/** Opening one end of a FIFO waits for the other, for ever if the host has just died. Both ends together never wait. */
function openEnd(path: string, flags: number): number {
  const both = openSync(path, constants.O_RDWR);
  try {
    return openSync(path, flags);
  } finally {
    closeSync(both);
  }
}

/** `listen` has the host make its end at the address. */
export async function openChannel(listen: (address: string) => Promise<unknown>): Promise<Channel> {
  // Only this user can enter the folder, and it is gone once the pipes are open.
  const folder = mkdtempSync(join(tmpdir(), 'wavedesk-'));
  try {
    const address = IS_WINDOWS ? `\\\\.\\pipe\\${basename(folder)}` : folder;
    await listen(address);
    const requests = IS_WINDOWS
      ? openSync(address, 'r+')
      : openEnd(join(folder, 'requests'), constants.O_WRONLY);
    const replies = IS_WINDOWS ? requests : openEnd(join(folder, 'replies'), constants.O_RDONLY);
    const link = PluginLink.over(requests, replies);
    const close = async (): Promise<void> => {
      // A thread that died in mid-use never lets go, and then they stay open.
      for (let tries = 0; !link.close(); tries++) {
        if (tries === CLOSING_TRIES) return;
        await sleep(5);
      }
      for (const descriptor of new Set([requests, replies])) closeSync(descriptor);
    };
    return { link, close };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
