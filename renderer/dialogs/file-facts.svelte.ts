import { SvelteMap } from 'svelte/reactivity';
import type { FileFacts } from '../../engine/sources/types.ts';
import { host } from '../host/host.svelte.ts';

const BATCH_FILES = 100;

function lengthText(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const padded = (count: number): string => String(count).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${padded(minutes)}` : minutes}:${padded(whole % 60)}`;
}

/** The lengths and formats of the files that the chooser shows, as they come in. */
export class KnownFiles {
  readonly #facts = new SvelteMap<string, FileFacts | null>();
  #wanted: readonly string[] = [];
  #isAsking = false;

  /** In place of those that were wanted before. */
  async learn(paths: readonly string[]): Promise<void> {
    this.#wanted = paths;
    if (this.#isAsking) return;
    this.#isAsking = true;
    for (
      let batch;
      (batch = this.#wanted.filter((path) => !this.#facts.has(path)).slice(0, BATCH_FILES)).length > 0;
    ) {
      const facts = await host.request('describeFiles', { paths: batch }).catch(() => []);
      batch.forEach((path, index) => this.#facts.set(path, facts[index] ?? null));
    }
    this.#isAsking = false;
  }

  describe(path: string): { format: string; length: string } | null {
    const facts = this.#facts.get(path);
    if (!facts) return null;
    const channels = ['mono', 'stereo'][facts.channelCount - 1] ?? `${facts.channelCount} channels`;
    return { format: `${facts.sampleRate / 1000} kHz ${channels}`, length: lengthText(facts.seconds) };
  }
}
