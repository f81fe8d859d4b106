// The live figures of a cloud of grains.
import { MAX_CLOUD_GRAINS } from '../dsp/granular/cloud.ts';
import type { FileCloud } from '../dsp/granular/file-cloud.ts';
import type { GrainMixer } from '../dsp/granular/grain-mixer.ts';
import { CELL_FRAMES } from '../dsp/granular/grain-recorder.ts';
import type { LiveCloud } from '../dsp/granular/live-cloud.ts';

const WAVEFORM_BINS = 192;
const GRAIN_STRIDE = 4;

/** Where each figure lies in the effect's `display`. */
export const GRANULAR_DISPLAY = {
  /** The length of the audio shown, in seconds. */
  seconds: 0,
  /** 1 while a sound is held; 0 otherwise, and while a freeze still waits for one. */
  frozen: 1,
  grainCount: 2,
  /** Peak levels from 0 to 1, oldest first. */
  waveform: 3,
  waveformBins: WAVEFORM_BINS,
  /**
   * For each sounding grain: where it plays now (0 at the waveform's start, 1 at its end), the length that
   * it covers in the same measure (negative if reversed), its level (0 to 1) and its pan (-1 to 1).
   */
  grains: 3 + WAVEFORM_BINS,
  grainStride: GRAIN_STRIDE,
  /** Where a file is being scanned, in the same measure. */
  head: 3 + WAVEFORM_BINS + MAX_CLOUD_GRAINS * GRAIN_STRIDE,
} as const;

export const GRANULAR_DISPLAY_LENGTH = GRANULAR_DISPLAY.head + 1;

function drawGrains(display: Float32Array, mixer: GrainMixer, firstFrame: number, shownFrames: number): void {
  display[GRANULAR_DISPLAY.grainCount] = mixer.activeCount;
  for (let index = 0; index < mixer.activeCount; index++) {
    const grain = mixer.grains[index];
    const at = GRANULAR_DISPLAY.grains + index * GRAIN_STRIDE;
    display[at] = Math.min((grain.position - firstFrame) / shownFrames, 1);
    display[at + 1] = (grain.rate * grain.lengthFrames) / shownFrames;
    display[at + 2] = mixer.levelOf(grain);
    display[at + 3] = grain.pan;
  }
}

export function drawLiveCloud(
  display: Float32Array,
  cloud: LiveCloud,
  reachFrames: number,
  sampleRate: number,
): void {
  // Whole cells to a bin, on a fixed grid, so that the waveform scrolls without shimmering.
  const cellsPerBin = Math.ceil(reachFrames / (CELL_FRAMES * WAVEFORM_BINS));
  const firstCell =
    (Math.floor(cloud.newestFrame / (CELL_FRAMES * cellsPerBin)) - WAVEFORM_BINS) * cellsPerBin;
  const shownFrames = WAVEFORM_BINS * cellsPerBin * CELL_FRAMES;
  display[GRANULAR_DISPLAY.seconds] = shownFrames / sampleRate;
  display[GRANULAR_DISPLAY.frozen] = Number(cloud.isFrozen);
  for (let bin = 0, cell = firstCell; bin < WAVEFORM_BINS; bin++) {
    let peak = 0;
    for (let index = 0; index < cellsPerBin; index++)
      peak = Math.max(peak, cloud.recorder.peakOfCell(cell++));
    display[GRANULAR_DISPLAY.waveform + bin] = Math.min(peak, 1);
  }
  drawGrains(display, cloud.mixer, firstCell * CELL_FRAMES, shownFrames);
}

/** The waveform of a whole sound. It is too slow for the audio thread. */
export function outlineOf(channels: readonly Float32Array[]): Float32Array {
  const peaks = new Float32Array(WAVEFORM_BINS);
  for (const samples of channels) {
    for (let frame = 0; frame < samples.length; frame++) {
      const bin = Math.floor((frame * WAVEFORM_BINS) / samples.length);
      peaks[bin] = Math.min(Math.max(peaks[bin], Math.abs(samples[frame])), 1);
    }
  }
  return peaks;
}

/** The waveform, which never changes, is the caller's to write. */
export function drawFileCloud(display: Float32Array, cloud: FileCloud, timelineFrame: number): void {
  display[GRANULAR_DISPLAY.head] = cloud.headAt(timelineFrame) / cloud.soundFrames;
  drawGrains(display, cloud.mixer, 0, cloud.soundFrames);
}
