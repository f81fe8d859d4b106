import { MAX_BLOCK_FRAMES } from '../../dsp/ramp.ts';
import { dbToGain } from '../../dsp/units.ts';
import type { Channels } from '../../graph/channels.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32 } from '../../kernels/memory.ts';
import { TempoMap, steadyTempo } from '../../tempo/tempo-map.ts';
import type { LiveSettings } from '../protocol.ts';
import type { LiveSpan } from '../rings/span-log.ts';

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
  #tempo: TempoMap;
  /** Whether the click that was last looked for begins a bar. */
  #isDownbeat = false;
  #gain = 1;
  #sounding: Float32Array;
  #position: number;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
    this.#tempo = steadyTempo(120, sampleRate);
    this.#downbeat = tick(sampleRate, 1760, 1);
    this.#sounding = this.#offbeat = tick(sampleRate, 1175, 0.7);
    this.#position = this.#sounding.length;
  }

  configure(settings: LiveSettings): void {
    this.#settings = settings;
    this.#tempo = new TempoMap(settings.tempo, this.#sampleRate);
    this.#gain = dbToGain(settings.metronome.gainDb);
  }

  reset(): void {
    this.#position = this.#sounding.length;
  }

  /** `span` and `timelineFrame` are those of the audio in `device`. A count-in may begin before frame 0. */
  addTo(device: Channels, span: LiveSpan, timelineFrame: number, frames: number): void {
    const { phase } = span;
    const settings = this.#settings;
    if (settings === null) return;
    const isOn = phase === 'counting' || (phase === 'rolling' && settings.metronome.enabled);
    if (!isOn && this.#position === this.#sounding.length) return;

    let beatAt = isOn ? this.#nextClick(span, timelineFrame) - timelineFrame : -1;
    const signal = this.#signal;
    for (let frame = 0; frame < frames; frame++) {
      if (frame === beatAt) {
        this.#sounding = this.#isDownbeat ? this.#downbeat : this.#offbeat;
        this.#position = 0;
        beatAt = this.#nextClick(span, timelineFrame + frame + 1) - timelineFrame;
      }
      signal[frame] = this.#position < this.#sounding.length ? this.#sounding[this.#position++] : 0;
    }
    const outputs = settings.masterOutputs;
    for (let index = 0; index < Math.min(2, outputs.length); index++) {
      if (outputs[index] >= device.length) continue;
      kernels().addScaled(device[outputs[index]].byteOffset, signal.byteOffset, frames, this.#gain);
    }
  }

  /** The frame of the first click from `frame` on. A count-in has the tempo and the metre of the frame that it leads to. */
  #nextClick({ phase, heldFrame }: LiveSpan, frame: number): number {
    const tempo = this.#tempo;
    const startFrame = phase === 'counting' ? heldFrame : null;
    const startBeat = tempo.beatNear(startFrame ?? 0);
    const quarterFrames = (60 * this.#sampleRate) / tempo.bpmAtBeat(startBeat);
    const origin = tempo.frameAt(startBeat);
    const from =
      startFrame === null ? tempo.beatAt(frame - 0.5) : startBeat + (frame - 0.5 - origin) / quarterFrames;
    const metre = tempo.metreAt(startFrame === null ? from : startBeat);
    const count = Math.ceil((from - metre.beat) / metre.countBeats);
    const beat = Math.min(metre.beat + count * metre.countBeats, metre.endBeat);
    this.#isDownbeat = beat === metre.endBeat || count % metre.beatsPerBar === 0;
    return Math.round(
      startFrame === null ? tempo.frameAt(beat) : origin + (beat - startBeat) * quarterFrames,
    );
  }
}
