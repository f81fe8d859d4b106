import { allocateBytes, allocateFloat32, allocateFloat64, unscoped } from '../../kernels/memory.ts';
import { FILE_LIMITS } from '../limits.ts';

/** Small enough to stay in the processor's cache between the read and the conversion. */
const PASS_BYTES = 192 * 1024;
const PASS_FRAMES = 16_384;
/** Kernels run up to three frames over. */
const SLACK_FRAMES = 4;

/** One channel's room in kernel memory, seen as each type. */
export interface Lane {
  readonly floats: Float32Array;
  readonly doubles: Float64Array;
  readonly integers: Int32Array;
}

export interface Scratch {
  readonly bytes: Uint8Array;
  readonly lanes: readonly [Lane, Lane];
}

let scratch: Scratch | undefined;

function allocateLane(): Lane {
  const length = PASS_FRAMES + SLACK_FRAMES;
  const floats = allocateFloat32(2 * length);
  return {
    floats,
    integers: new Int32Array(floats.buffer, floats.byteOffset + 4 * length, length),
    doubles: allocateFloat64(length),
  };
}

/** The memory that all of this thread's readers and writers convert in. Nothing stays in it between calls. */
export function sharedScratch(): Scratch {
  return (scratch ??= unscoped(allocateScratch));
}

function allocateScratch(): Scratch {
  const bytes = allocateBytes(PASS_BYTES + SLACK_FRAMES * 8 * FILE_LIMITS.channels);
  return { bytes, lanes: [allocateLane(), allocateLane()] };
}

/** How many frames of this size the scratch takes at a time. */
export function framesPerPass(frameBytes: number): number {
  return Math.min(PASS_FRAMES, Math.floor(PASS_BYTES / frameBytes));
}
