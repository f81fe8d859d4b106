// The granular effect at work, on its track or on a file.
import type { Cloud, CloudOptions, CloudSettings } from '../dsp/granular/cloud.ts';
import { FileCloud, type FileCloudSettings } from '../dsp/granular/file-cloud.ts';
import { GrainSource } from '../dsp/granular/grain-source.ts';
import { LiveCloud, cloudReachSeconds, type LiveCloudSettings } from '../dsp/granular/live-cloud.ts';
import type { Block, Processor } from './definition.ts';
import {
  GRANULAR_DISPLAY,
  GRANULAR_DISPLAY_LENGTH,
  drawFileCloud,
  drawLiveCloud,
} from './granular-display.ts';

const DRAWINGS_PER_SECOND = 60;

function processorOf<Settings extends CloudSettings>(
  cloud: Cloud<Settings>,
  sampleRate: number,
  draw: (display: Float32Array, block: Block) => void,
): Processor<Settings> & { readonly display: Float32Array } {
  const display = new Float32Array(GRANULAR_DISPLAY_LENGTH);
  let framesToDrawing = 0;
  let tempoBpm = 120;
  const steadyTempo = {
    beatAt: (frame: number) => (frame * tempoBpm) / (60 * sampleRate),
    frameAt: (beat: number) => (beat * 60 * sampleRate) / tempoBpm,
  };
  return {
    latencyFrames: cloud.mixer.guard?.latencyFrames ?? 0,
    display,
    update: (settings) => cloud.update(settings),
    reset() {
      cloud.reset();
      framesToDrawing = 0;
    },
    locate: () => cloud.replan(),
    process(block) {
      if (!block.tempo) tempoBpm = block.tempoBpm;
      cloud.tempo = block.tempo ?? steadyTempo;
      cloud.process(block.channels, block.frames, block.timelineFrame);
      if ((framesToDrawing -= block.frames) > 0) return;
      framesToDrawing = Math.round(sampleRate / DRAWINGS_PER_SECOND);
      draw(display, block);
    },
  };
}

export function granulateTrack(
  options: CloudOptions,
  initial: LiveCloudSettings,
): Processor<LiveCloudSettings> {
  const { sampleRate } = options;
  const cloud = new LiveCloud(options, initial);
  return processorOf(cloud, sampleRate, (display) =>
    drawLiveCloud(display, cloud, cloudReachSeconds(cloud.settings) * sampleRate, sampleRate),
  );
}

const itself = (speed: number): number => speed;

export function granulateFile(
  options: CloudOptions,
  initial: FileCloudSettings,
  [outline, ...channels]: readonly Float32Array[],
): Processor<FileCloudSettings> {
  const cloud = new FileCloud(GrainSource.from(channels, false), channels[0].length, options, initial);
  const processor = processorOf(cloud, options.sampleRate, (display, { timelineFrame }) =>
    drawFileCloud(display, cloud, timelineFrame),
  );
  processor.display.set(outline, GRANULAR_DISPLAY.waveform);
  processor.display[GRANULAR_DISPLAY.seconds] = cloud.soundFrames / options.sampleRate;
  return {
    ...processor,
    locate: (frame, history) => cloud.locate(frame, history.sumTo('scan', frame, itself)),
    process(block) {
      cloud.isPaused = typeof block.heldFrame === 'number';
      processor.process(block);
    },
  };
}
