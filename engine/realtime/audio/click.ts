import { MAX_BLOCK_FRAMES } from '../../dsp/ramp.ts';
import { dbToGain } from '../../dsp/units.ts';
import type { Channels } from '../../graph/channels.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32 } from '../../kernels/memory.ts';
import { framesPerBeat } from '../../session/time.ts';
import type { LiveSettings } from '../protocol.ts';
import type { Phase } from '../rings/span-log.ts';

const CLICK_SECONDS = 0.04;

function tick(sampleRate: number, frequencyHz: number, amplitude: number): Float32Array {
  const frames = Math.round(CLICK_SECONDS * sampleRate);
  return Float32Array.from({ length: frames }, (_, frame) => {
    const decay = (1 - frame / frames) ** 4;
    return amplitude * decay * Math.sin((2 * Math.PI * frequencyHz * (frame + 1)) / sampleRate);
  });
}

/** The metronome. It joins the sound after the master. */
export class Click {
  readonly #sampleRate: number;
  readonly #downbeat: Float32Array;
  readonly #offbeat: Float32Array;
  readonly #signal = allocateFloat32(MAX_BLOCK_FRAMES);
  #settings: LiveSettings | null = null;
  #beatFrames = 1;
  #gain = 1;
  #sounding: Float32Array;
  #position: number;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
    this.#downbeat = tick(sampleRate, 1760, 1);
    this.#sounding = this.#offbeat = tick(sampleRate, 1175, 0.7);
    this.#position = this.#sounding.length;
  }

  configure(settings: LiveSettings): void {
    this.#settings = settings;
    this.#beatFrames = framesPerBeat({ sampleRate: this.#sampleRate, tempo: settings.tempo });
    this.#gain = dbToGain(settings.metronome.gainDb);
  }

  reset(): void {
    this.#position = this.#sounding.length;
  }

  /** `phase` and `timelineFrame` are those of the audio in `device`. A count-in may begin before frame 0. */
  addTo(device: Channels, phase: Phase, timelineFrame: number, frames: number): void {
    const settings = this.#settings;
    if (settings === null) return;
    const isOn = phase === 'counting' || (phase === 'rolling' && settings.metronome.enabled);
    if (!isOn && this.#position === this.#sounding.length) return;

    const beat = Math.ceil((timelineFrame - 0.5) / this.#beatFrames);
    const beatAt = isOn ? Math.round(beat * this.#beatFrames) - timelineFrame : -1;
    const signal = this.#signal;
    for (let frame = 0; frame < frames; frame++) {
      if (frame === beatAt) {
        this.#sounding = beat % settings.tempo.beatsPerBar === 0 ? this.#downbeat : this.#offbeat;
        this.#position = 0;
      }
      signal[frame] = this.#position < this.#sounding.length ? this.#sounding[this.#position++] : 0;
    }
    const outputs = settings.masterOutputs;
    for (let index = 0; index < Math.min(2, outputs.length); index++) {
      if (outputs[index] >= device.length) continue;
      kernels().addScaled(device[outputs[index]].byteOffset, signal.byteOffset, frames, this.#gain);
    }
  }
}
