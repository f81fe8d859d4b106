import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { foldDownGains } from '../../engine/dsp/speakers.ts';
import { dbToGain } from '../../engine/dsp/units.ts';
import { WavedeskError } from '../../engine/errors.ts';
import { openAudio } from '../../engine/formats/open.ts';
import type { AudioReader } from '../../engine/formats/types.ts';
import { isFile } from '../../engine/store/folders.ts';
import type { AuditionPiece } from './api.ts';

const PIECE_FRAMES = 2 ** 15;
const SILENCE = dbToGain(-60);

interface Playing {
  readonly reader: AudioReader;
  hasSounded: boolean;
}

function openFile(path: string): Promise<AudioReader> {
  // A pipe would be waited on for ever.
  if (!isFile(path)) throw new WavedeskError(`There is no file at ${path}.`);
  return openAudio(resolve(path), { metadata: false });
}

async function readStereo(reader: AudioReader): Promise<Float32Array[]> {
  const { info } = reader;
  const channels = Array.from({ length: info.channelCount }, () => new Float32Array(PIECE_FRAMES));
  const frames = await reader.read(channels, PIECE_FRAMES);
  return foldDownGains(info.channelCount, 2, info.speakerMask).map((gains) => {
    const side = new Float32Array(frames);
    gains.forEach((gain, index) =>
      side.forEach((sum, frame) => (side[frame] = sum + gain * channels[index][frame])),
    );
    return side;
  });
}

/** Reads one file at a time for the file chooser to play. A stem may start with minutes of silence, which is passed over. */
export class Audition {
  #playing: Playing | null = null;
  #queue: Promise<unknown> = Promise.resolve();
  #startCount = 0;

  /** Ends the file before. Null only does that. */
  start(path: string | null): Promise<void> {
    this.#startCount++;
    return this.#inTurn(async () => {
      this.#playing?.reader.close();
      this.#playing = null;
      if (path !== null) this.#playing = { reader: await openFile(path), hasSounded: false };
    });
  }

  /** Null at the end, and once another file has been started. */
  next(): Promise<AuditionPiece | null> {
    const startCount = this.#startCount;
    return this.#inTurn(async () => {
      for (const playing = this.#playing; playing && startCount === this.#startCount; await setImmediate()) {
        const channels = await readStereo(playing.reader);
        if (channels[0].length === 0) break;
        playing.hasSounded ||= channels.some((side) => side.some((sample) => Math.abs(sample) > SILENCE));
        if (playing.hasSounded) return { sampleRate: playing.reader.info.sampleRate, channels };
      }
      return null;
    });
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => undefined);
    return done;
  }
}
