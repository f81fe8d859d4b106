import { CancelledError, describeError } from '../../engine/errors.ts';
import { forgetScans } from '../../engine/plugins/cache.ts';
import { scanPlugins } from '../../engine/plugins/scanner.ts';
import type { Publisher } from './publisher.ts';

/** The window and the session load first. */
const START_DELAY_MS = 1500;

/** Scans for plug-ins in the background, and tells the windows how far it is. */
export class PluginScan {
  readonly #publisher: Publisher;
  readonly #timer: NodeJS.Timeout;
  #stopper = new AbortController();
  #running: Promise<void> = Promise.resolve();

  constructor(publisher: Publisher) {
    this.#publisher = publisher;
    this.#timer = setTimeout(() => void this.start(false), START_DELAY_MS).unref();
  }

  /** It takes the place of any scan that is running. */
  start(isAnew: boolean): Promise<void> {
    const stopped = this.stop();
    const { signal } = (this.#stopper = new AbortController());
    return (this.#running = stopped.then(() => this.#scan(isAnew, signal)));
  }

  stop(): Promise<void> {
    clearTimeout(this.#timer);
    this.#stopper.abort();
    return this.#running;
  }

  async #scan(isAnew: boolean, signal: AbortSignal): Promise<void> {
    const report = (progress: number | null, problem: string | null = null): void => {
      if (!signal.aborted) this.#publisher.update({ pluginScan: { progress, problem } });
    };
    try {
      report(0);
      if (isAnew) forgetScans();
      const onProgress = (fraction: number): void => report(Math.floor(100 * fraction) / 100);
      this.#publisher.update({
        installedPlugins: await scanPlugins({ signal, onProgress, isBackground: true }),
      });
      report(null);
    } catch (error) {
      if (!(error instanceof CancelledError)) report(null, describeError(error));
    }
  }
}
