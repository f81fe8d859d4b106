import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32 } from '../../kernels/memory.ts';
import { FrameSpectra } from '../listening/frame-spectra.ts';

/** What the vocoder needs to work with one length of window. */
export class Resolution {
  /** Around the frame that is to be played. */
  readonly wanted: FrameSpectra;
  /** Around another frame, to compare it with. */
  readonly other: FrameSpectra;
  /** For the hop before the window's middle, and the hop after: they undo the window, and fade in and out. */
  readonly fadeIn: Float32Array;
  readonly fadeOut: Float32Array;

  constructor(size: number, hopFrames: number, channelCount: number) {
    this.wanted = new FrameSpectra(size, channelCount);
    this.other = new FrameSpectra(size, channelCount);
    this.fadeIn = allocateFloat32(hopFrames);
    this.fadeOut = allocateFloat32(hopFrames);
    for (let frame = 0; frame < hopFrames; frame++) {
      const risen = Math.sin((Math.PI * frame) / (2 * hopFrames)) ** 2;
      this.fadeIn[frame] = risen / this.wanted.window[size / 2 - hopFrames + frame];
      this.fadeOut[frame] = (1 - risen) / this.wanted.window[size / 2 + frame];
    }
  }

  /**
   * The share of the bins that the wanted spectrum fills. Doubling the window halves it for steady partials,
   * leaves it alone for noise, and raises it for a pitch that moves.
   */
  density(): number {
    const { power, bins } = this.wanted;
    let total = 1e-30;
    for (let bin = 0; bin < bins; bin++) total += power[bin];
    return kernels().binsSumRoots(power.byteOffset, bins) ** 2 / (total * bins);
  }
}
