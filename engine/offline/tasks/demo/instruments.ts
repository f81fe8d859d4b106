import { StateVariableFilter } from '../../../dsp/filters/swept.ts';
import { Noise } from '../../../dsp/generators/noise.ts';
import { Oscillator } from '../../../dsp/generators/oscillator.ts';
import { TURN } from '../../../dsp/generators/periodic.ts';

export interface Voicing {
  readonly sampleRate: number;
  readonly frequencyHz: number;
  /** How long the key is held. */
  readonly seconds: number;
}

export interface Instrument {
  readonly releaseSeconds: number;
  /** Starts a note. The result gives each sample in turn, when told its time in seconds. */
  play(voicing: Voicing): (time: number) => number;
}

const decay = (time: number, seconds: number): number => Math.exp(-time / seconds);
const attack = (time: number, seconds: number): number => Math.min(1, time / seconds);

function filteredNoise(
  sampleRate: number,
  mode: 'highpass' | 'bandpass',
  frequencyHz: number,
  seed: number,
): () => number {
  const noise = new Noise({ sampleRate, seed });
  const filter = new StateVariableFilter({ sampleRate, mode, frequencyHz });
  return () => filter.next(noise.next());
}

/** A sine whose pitch falls from `fromHz` to `toHz`, like a drum's skin. */
function skin(time: number, fromHz: number, toHz: number, fallSeconds: number): number {
  return Math.sin(TURN * (toHz * time + (fromHz - toHz) * fallSeconds * (1 - decay(time, fallSeconds))));
}

function cymbal(decaySeconds: number, cutoffHz: number): Instrument {
  return {
    releaseSeconds: 5 * decaySeconds,
    play({ sampleRate }) {
      const hiss = filteredNoise(sampleRate, 'highpass', cutoffHz, cutoffHz);
      return (time) => hiss() * decay(time, decaySeconds);
    },
  };
}

export const INSTRUMENTS = {
  kick: {
    releaseSeconds: 0.35,
    play: () => (time) => Math.tanh(1.6 * skin(time, 190, 49, 0.025) * decay(time, 0.13)),
  },
  snare: {
    releaseSeconds: 0.25,
    play({ sampleRate }) {
      const wires = filteredNoise(sampleRate, 'bandpass', 2800, 1);
      return (time) =>
        1.3 * wires() * decay(time, 0.07) + 0.5 * skin(time, 300, 185, 0.01) * decay(time, 0.045);
    },
  },
  hat: cymbal(0.018, 7500),
  openHat: cymbal(0.08, 6500),
  crash: cymbal(0.45, 4200),
  bass: {
    releaseSeconds: 0.03,
    play({ sampleRate, frequencyHz }) {
      const saw = new Oscillator({ sampleRate, frequencyHz, shape: 'saw' });
      const filter = new StateVariableFilter({ sampleRate, mode: 'lowpass', frequencyHz: 1000, q: 1.8 });
      return (time) => {
        filter.tune(220 + 1500 * decay(time, 0.06));
        return (
          attack(time, 0.004) * (0.6 * filter.next(saw.next()) + 0.6 * Math.sin(TURN * frequencyHz * time))
        );
      };
    },
  },
  /** An electric piano: one sine bends another, less and less. */
  keys: {
    releaseSeconds: 0.15,
    play({ frequencyHz }) {
      return (time) => {
        const phase = TURN * frequencyHz * time;
        const bend =
          1.7 * decay(time, 0.25) * Math.sin(phase) + 0.25 * decay(time, 0.02) * Math.sin(7 * phase);
        return attack(time, 0.003) * decay(time, 0.7) * Math.sin(phase + bend);
      };
    },
  },
  pad: {
    releaseSeconds: 0.35,
    play({ sampleRate, frequencyHz }) {
      const [flat, sharp] = [0.996, 1.004].map(
        (detune, index) =>
          new Oscillator({ sampleRate, frequencyHz: frequencyHz * detune, shape: 'saw', phase: index / 3 }),
      );
      return (time) => attack(time, 0.25) * (flat.next() + sharp.next());
    },
  },
  lead: {
    releaseSeconds: 0.08,
    play({ sampleRate, frequencyHz }) {
      const pulse = new Oscillator({ sampleRate, frequencyHz, shape: 'square', duty: 0.35 });
      const filter = new StateVariableFilter({ sampleRate, mode: 'lowpass', frequencyHz: 3200 });
      return (time) => {
        const vibratoHz = 0.008 * frequencyHz * attack(time, 0.4) * Math.sin(TURN * 5.5 * time);
        // A pulse that is high for 35% of the time has a mean of -0.3.
        return (
          attack(time, 0.008) * (0.6 + 0.4 * decay(time, 0.12)) * filter.next(pulse.next(vibratoHz) + 0.3)
        );
      };
    },
  },
} satisfies Record<string, Instrument>;

export type InstrumentName = keyof typeof INSTRUMENTS;

/** One note, faded to silence over its release. */
export function renderNote(name: InstrumentName, voicing: Voicing): Float32Array {
  const instrument: Instrument = INSTRUMENTS[name];
  const { releaseSeconds } = instrument;
  const seconds = voicing.seconds + releaseSeconds;
  const next = instrument.play(voicing);
  const samples = new Float32Array(Math.floor(seconds * voicing.sampleRate));
  for (let frame = 0; frame < samples.length; frame++) {
    const time = frame / voicing.sampleRate;
    samples[frame] = next(time) * attack(seconds - time, releaseSeconds);
  }
  return samples;
}
