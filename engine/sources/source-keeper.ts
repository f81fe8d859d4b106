import { existsSync } from 'node:fs';
import { CancelledError } from '../errors.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import type { SourceUse } from '../session/sources.ts';
import { withMemoryScope } from './blocks.ts';
import { CacheEntry } from './cache.ts';
import { audioOfClip, transientsIn } from './clip-audio.ts';
import { findReady, prepareSource } from './derive.ts';
import { checkpoint } from './job-control.ts';
import { needsPeakFile, peakBytesOf, slicedPeakBytes, writePeakFile, type PeakBytes } from './peak-file.ts';
import {
  isMissingFile,
  nameOfSource,
  pathOfSource,
  reasonFor,
  type PreparedSource,
  type SourceHome,
} from './playable.ts';
import { ReaderPool } from './reader-pool.ts';
import { sealFile } from './seal.ts';
import { isSliced, pathsOf, sliceOf } from './slices.ts';
import { readSpectrogram } from './spectrogram.ts';
import { stampIfPresent } from './stamp.ts';
import type { SourceStatus, SourceWindow, TransientQuery } from './types.ts';
import { checkWindow, readWaveform, type PeakCoverage } from './waveform.ts';

export type StatusListener = (key: string, status: SourceStatus, playable?: PlayableSource) => void;

interface Kept {
  readonly key: string;
  readonly source: SourceUse;
  /** Aborts when the session no longer uses the source. */
  readonly wanted: AbortController;
  /** Of its file when it was last looked at, or null if that was missing. */
  stamp: string | null;
  ready: PreparedSource | null;
  peaks: PeakCoverage | null;
  peakPaths: string[];
  work: Promise<void> | null;
}

/** Runs jobs one after another. */
class Lane {
  #last: Promise<unknown> = Promise.resolve();

  run<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(job);
    this.#last = result.catch(() => undefined);
    return result;
  }
}

/** The library's worker thread: it prepares sources in short turns, and answers queries between them. */
export class SourceKeeper {
  readonly #home: SourceHome;
  readonly #listener: StatusListener;
  readonly #kept = new Map<string, Kept>();
  readonly #pool = new ReaderPool(64);
  // Separate lanes, so that a long decode holds up neither a file that is ready nor its waveform.
  readonly #looking = new Lane();
  readonly #copying = new Lane();
  readonly #drawing = new Lane();

  constructor(home: SourceHome, listener: StatusListener) {
    this.#home = home;
    this.#listener = listener;
  }

  /** A source that is added again, for more of it, plays on as it was until the rest is ready. */
  add(key: string, source: SourceUse): void {
    const { ready = null, peaks = null } = this.#kept.get(key) ?? {};
    this.drop(key);
    const kept = {
      key,
      source,
      wanted: new AbortController(),
      stamp: null,
      ready,
      peaks,
      peakPaths: [],
      work: null,
    };
    this.#kept.set(key, kept);
    void this.#refresh(kept);
  }

  drop(key: string): void {
    this.#kept.get(key)?.wanted.abort();
    this.#kept.delete(key);
  }

  /** Makes again whatever has vanished from the cache, and notices files that have gone, come back or been replaced. */
  async checkFiles(): Promise<void> {
    for (const kept of this.#kept.values()) {
      const isCacheGone = kept.ready && ![...pathsOf(kept.ready), ...kept.peakPaths].every(existsSync);
      if (isCacheGone || kept.stamp !== this.#stampOf(kept)) void this.#refresh(kept);
      await checkpoint({}, 0);
    }
  }

  async peaks(window: SourceWindow): Promise<Float32Array> {
    checkWindow(window);
    return this.#query(window.key, ({ ready, peaks }) =>
      ready ? readWaveform(ready, peaks, this.#pool, window) : new Float32Array(0),
    );
  }

  async spectrogram(window: SourceWindow): Promise<Uint8Array> {
    checkWindow(window);
    return this.#query(window.key, ({ ready }) =>
      readSpectrogram(ready, this.#home.sampleRate, this.#pool, window),
    );
  }

  transients({ key, clip, range, sensitivity }: TransientQuery): Promise<Float32Array> {
    return this.#query(key, ({ ready }) =>
      withMemoryScope(async (scope) => {
        const audio = ready && scope.run(() => audioOfClip(clip, ready, this.#home.sampleRate, this.#pool));
        const frames = audio ? await transientsIn(audio, range, sensitivity, {}) : [];
        return Float32Array.from(frames, (frame) => frame - range.start);
      }),
    );
  }

  /** Resolves once no unfinished file is left. */
  async close(): Promise<void> {
    for (const key of this.#kept.keys()) this.drop(key);
    for (const lane of [this.#looking, this.#copying, this.#drawing]) await lane.run(() => Promise.resolve());
    this.#pool.close();
  }

  async #query<Result>(
    key: string,
    read: (kept: Pick<Kept, 'ready' | 'peaks'>) => Result | Promise<Result>,
  ): Promise<Result> {
    const kept = this.#kept.get(key);
    try {
      return await read(kept ?? { ready: null, peaks: null });
    } catch (error) {
      if (!kept || !isMissingFile(error)) throw error;
      await this.#refresh(kept);
      return read(kept);
    }
  }

  #stampOf({ source }: Kept): string | null {
    return stampIfPresent(pathOfSource(this.#home.folder, source));
  }

  #refresh(kept: Kept): Promise<void> {
    return (kept.work ??= this.#prepare(kept).finally(() => (kept.work = null)));
  }

  /** A source that was ready stays so meanwhile: whoever has its file open can play on. */
  async #prepare(kept: Kept): Promise<void> {
    const { source } = kept;
    const { file } = source;
    const { signal } = kept.wanted;
    const onProgress = (progress: number): void => {
      if (!kept.ready) this.#tell(kept, { state: 'preparing', file, progress });
    };
    try {
      const found = await this.#looking.run(async () => {
        await checkpoint({ signal }, 0);
        kept.stamp = this.#stampOf(kept);
        return findReady(this.#home, source, 'stamp', { signal });
      });
      const ready =
        found ?? (await this.#copying.run(() => prepareSource(this.#home, source, { signal, onProgress })));
      Object.assign(kept, { ready, peaks: null, peakPaths: [] });
      await this.#preparePeaks(kept, ready);
    } catch (error) {
      if (error instanceof CancelledError) return;
      kept.ready = null;
      const problem = `${nameOfSource(source)}: ${reasonFor(error, pathOfSource(this.#home.folder, source))}.`;
      this.#tell(kept, { state: isMissingFile(error) ? 'missing' : 'damaged', file, problem });
    }
  }

  async #preparePeaks(kept: Kept, ready: PreparedSource): Promise<void> {
    const { warnings, presets, ...playable } = ready;
    const { stamp, channelCount, frames, sample } = ready;
    const facts = { warnings, ...(presets && { presets }), ...(sample && { sample }) };
    const status = { state: 'ready', file: kept.source.file, stamp, channelCount, frames, ...facts } as const;
    const announce = (peakFrames: number): void => this.#tell(kept, { ...status, peakFrames }, playable);
    if (presets || !needsPeakFile(ready)) return announce(frames);
    const entry = new CacheEntry(this.#home.folder, kept.source, this.#home.sampleRate);
    const control = { signal: kept.wanted.signal };
    const onGrowth = (frames: number, bytes: PeakBytes): void => {
      kept.peaks = { frames, bytes };
      announce(frames);
    };
    const peaksOf = async (
      part: PlayableSource,
      extension: string,
      onPartGrowth: typeof onGrowth,
    ): Promise<PeakBytes> => {
      const found = await entry.find(extension, 'checksum', control);
      const path = found?.path ?? entry.place(extension);
      kept.peakPaths.push(path);
      if (found) return peakBytesOf(path);
      announce(kept.peaks?.frames ?? 0);
      await this.#drawing.run(() => writePeakFile(path, part, this.#pool, control, onPartGrowth));
      onPartGrowth(part.frames, peakBytesOf(path));
      await sealFile(path, [], control);
      return peakBytesOf(path);
    };
    try {
      if (!isSliced(ready)) return onGrowth(frames, await peaksOf(ready, 'peaks', onGrowth));
      const slices = new Map<number, PeakBytes>();
      for (const index of Object.keys(ready.slices).map(Number))
        slices.set(index, await peaksOf(sliceOf(ready, index), `${index}.peaks`, () => undefined));
      onGrowth(frames, slicedPeakBytes(ready, slices));
    } catch (error) {
      // The source plays all the same. If it is the cache that vanished, the next check starts again.
      Object.assign(kept, { peaks: null, peakPaths: isMissingFile(error) ? kept.peakPaths : [] });
      announce(0);
    }
  }

  #tell(kept: Kept, status: SourceStatus, playable?: PlayableSource): void {
    if (!kept.wanted.signal.aborted) this.#listener(kept.key, status, playable);
  }
}
