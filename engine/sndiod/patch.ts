// In the app, tracks and buses are devices of the server. The audio thread and the server's share only this memory, and
// neither waits for the other.
import { SharedFrame } from '../scheduler/shared-frame.ts';
import { FrameRing, allocateFrameRing, type FrameRingMemory } from './frame-ring.ts';

const [END_FRAME, LEAD_FRAMES, WORDS] = [0, 2, 3];
/** The longest buffer and the longest lead of the mix, and as much again for a reader that is late. */
const RING_SECONDS = 3;

export interface PatchMemory {
  readonly sampleRate: number;
  /** Programs play into a track's input, and record a bus. */
  readonly direction: 'play' | 'rec';
  readonly words: Int32Array;
  readonly ring: FrameRingMemory;
  /** The linear peak of each channel as the engine took it, since the reader cleared it. */
  readonly peaks: Float32Array;
}

/** All that joins the engine to the server. */
export interface Patches {
  /** What programs play into tracks, by the sub-device's name. */
  readonly inputs: ReadonlyMap<string, PatchMemory>;
  /** What they can record, by the strip's id. */
  readonly taps: ReadonlyMap<string, PatchMemory>;
  /** The taps that somebody is recording. */
  readonly tappedIds: readonly string[];
}

export const NO_PATCHES: Patches = { inputs: new Map(), taps: new Map(), tappedIds: [] };

export function allocatePatch(
  direction: PatchMemory['direction'],
  channelCount: number,
  sampleRate: number,
): PatchMemory {
  return {
    sampleRate,
    direction,
    words: new Int32Array(new SharedArrayBuffer(4 * WORDS)),
    ring: allocateFrameRing(channelCount, RING_SECONDS * sampleRate),
    peaks: new Float32Array(new SharedArrayBuffer(4 * channelCount)),
  };
}

/** Either end of a patch. Its frames are the engine's stream frames at which they are played. */
export class Patch {
  readonly memory: PatchMemory;
  readonly ring: FrameRing;
  readonly #endFrame: SharedFrame;

  constructor(memory: PatchMemory) {
    this.memory = memory;
    this.ring = new FrameRing(memory.ring);
    this.#endFrame = new SharedFrame(memory.words, END_FRAME);
  }

  /** How far the engine's device has come. It is 0 until the audio thread has taken up the patch. */
  get endFrame(): number {
    return this.#endFrame.load();
  }

  /** How far beyond that the audio thread may read at any moment. */
  get leadFrames(): number {
    return this.memory.words[LEAD_FRAMES];
  }

  /** For the audio thread. */
  publish(endFrame: number, leadFrames: number): void {
    this.memory.words[LEAD_FRAMES] = leadFrames;
    this.#endFrame.store(endFrame);
  }
}
