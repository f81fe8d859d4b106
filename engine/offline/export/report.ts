import { LoudnessMeter } from '../../dsp/loudness/meter.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, allocateFloat32 } from '../../kernels/memory.ts';
import type { FrameRange } from '../../session/types.ts';
import type { BlockSink } from '../../sources/blocks.ts';
import { SPECTROGRAM_ROWS, SpectrogramPainter } from '../../sources/spectrogram.ts';
import { finiteOrNull } from '../analyze.ts';
import type { ExportReport } from '../types.ts';

const MAX_COLUMNS = 1024;
const MAX_WINDOWS_PER_COLUMN = 16;
/** Overs this close together count as one place. */
const CLIP_GAP_SECONDS = 0.01;
/** Past this many places, the last one grows to cover the rest. */
const MAX_CLIPPED_RANGES = 1000;

/** Measures and draws an export as it goes by. */
export class ReportMaker implements BlockSink {
  readonly #sampleRate: number;
  readonly #meter: LoudnessMeter;
  readonly #painter: SpectrogramPainter;
  /** The latest window of each channel. */
  readonly #recent: Float32Array[];
  readonly #extremes = allocateFloat32(2);
  readonly #framesPerColumn: number;
  readonly #hopFrames: number;
  readonly #waveform: Float32Array;
  readonly #spectrogram: Uint8Array;
  readonly #clipped: FrameRange[] = [];
  #frames = 0;
  #paintedFrames = 0;

  constructor(sampleRate: number, channelCount: number, frames: number) {
    this.#sampleRate = sampleRate;
    this.#meter = new LoudnessMeter({ sampleRate, channelCount });
    this.#painter = new SpectrogramPainter(sampleRate);
    const { windowFrames } = this.#painter;
    this.#recent = allocateChannels(channelCount, windowFrames);
    const perColumn = (this.#framesPerColumn = Math.max(1, Math.ceil(frames / MAX_COLUMNS)));
    this.#hopFrames = Math.max(
      Math.min(windowFrames, perColumn),
      Math.ceil(perColumn / MAX_WINDOWS_PER_COLUMN),
    );
    const columns = Math.ceil(frames / perColumn);
    this.#waveform = new Float32Array(2 * columns);
    this.#spectrogram = new Uint8Array(columns * SPECTROGRAM_ROWS);
  }

  write(channels: readonly Float32Array[], frames: number): void {
    this.#meter.process(channels, frames);
    this.#drawWaveform(channels, frames);
    this.#drawSpectrogram(channels, frames);
    this.#frames += frames;
  }

  end(): void {
    this.#meter.finish();
    const silence = new Float32Array(this.#painter.windowFrames / 2);
    this.#drawSpectrogram(
      this.#recent.map(() => silence),
      silence.length,
    );
  }

  report(name: string): ExportReport {
    const { integratedLufs, rangeLu, truePeakDb, samplePeakDb } = this.#meter;
    return {
      name,
      sampleRate: this.#sampleRate,
      frames: this.#frames,
      integratedLufs: finiteOrNull(integratedLufs),
      rangeLu,
      truePeakDb: finiteOrNull(truePeakDb),
      samplePeakDb: finiteOrNull(samplePeakDb),
      clipped: this.#clipped,
      columns: this.#waveform.length / 2,
      waveform: this.#waveform,
      spectrogram: this.#spectrogram,
    };
  }

  #drawWaveform(channels: readonly Float32Array[], frames: number): void {
    const waveform = this.#waveform;
    const extremes = this.#extremes;
    for (let start = 0, count; start < frames; start += count) {
      const offset = (this.#frames + start) % this.#framesPerColumn;
      const at = 2 * Math.floor((this.#frames + start) / this.#framesPerColumn);
      count = Math.min(frames - start, this.#framesPerColumn - offset);
      let [low, high] = [Infinity, -Infinity];
      for (const channel of channels) {
        kernels().binExtremes(extremes.byteOffset, 8, channel.byteOffset + 4 * start, count, count);
        [low, high] = [Math.min(low, extremes[0]), Math.max(high, extremes[1])];
      }
      waveform[at] = offset === 0 ? low : Math.min(low, waveform[at]);
      waveform[at + 1] = offset === 0 ? high : Math.max(high, waveform[at + 1]);
      if (low < -1 || high > 1) this.#findOvers(channels, start, start + count);
    }
  }

  #findOvers(channels: readonly Float32Array[], start: number, end: number): void {
    const clipped = this.#clipped;
    for (let index = start; index < end; index++) {
      if (!channels.some((channel) => Math.abs(channel[index]) > 1)) continue;
      const frame = this.#frames + index;
      const last = clipped.at(-1);
      const joinsLast =
        last &&
        (frame - last.end <= CLIP_GAP_SECONDS * this.#sampleRate || clipped.length === MAX_CLIPPED_RANGES);
      if (joinsLast) last.end = frame + 1;
      else clipped.push({ start: frame, end: frame + 1 });
    }
  }

  #drawSpectrogram(channels: readonly Float32Array[], frames: number): void {
    const { windowFrames } = this.#painter;
    for (let start = 0, count; start < frames; start += count) {
      count = Math.min(
        frames - start,
        windowFrames,
        this.#hopFrames - (this.#paintedFrames % this.#hopFrames),
      );
      for (const [index, recent] of this.#recent.entries())
        recent.copyWithin(0, count).set(channels[index].subarray(start, start + count), windowFrames - count);
      this.#paintedFrames += count;
      const column = Math.floor((this.#paintedFrames - 1 - windowFrames / 2) / this.#framesPerColumn);
      if (this.#paintedFrames % this.#hopFrames === 0 && column >= 0)
        this.#painter.paint(this.#recent, this.#spectrogram, column);
    }
  }
}
