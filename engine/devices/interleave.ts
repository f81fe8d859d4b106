/** Splits `frames` frames of interleaved samples, from frame `start`, into all of `channels`. */
export function deinterleave(
  channels: readonly Float32Array[],
  samples: Float32Array,
  start: number,
  frames: number,
): void {
  const stride = channels.length;
  for (let index = 0; index < stride; index++) {
    const channel = channels[index];
    for (let frame = 0, at = start * stride + index; frame < frames; frame++, at += stride)
      channel[frame] = samples[at];
  }
}

/** The reverse of `deinterleave`. */
export function interleave(
  samples: Float32Array,
  channels: readonly Float32Array[],
  start: number,
  frames: number,
): void {
  const stride = channels.length;
  for (let index = 0; index < stride; index++) {
    const channel = channels[index];
    for (let frame = 0, at = start * stride + index; frame < frames; frame++, at += stride)
      samples[at] = channel[frame];
  }
}

export function hasSound(samples: Float32Array, count: number): boolean {
  for (let index = 0; index < count; index++) if (samples[index] !== 0) return true;
  return false;
}
