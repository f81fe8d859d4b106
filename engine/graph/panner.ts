import { levelToGain } from '../session/params.ts';
import { AS_AMPLITUDE } from './curves.ts';
import { GainMatrix } from './gain-matrix.ts';
import { constant } from './lanes.ts';
import { Placement } from './pan-law.ts';
import type { StripPlan } from './plan-types.ts';

/** After these, each fader has a level and a mute. */
const [PAN, AZIMUTH, WIDTH, POLARITY, FIRST_FADER] = Array(5).keys();
const ZERO = constant(0);
const placement = new Placement();

/** A strip's fader, mute, polarity, width and pan, as one matrix. */
export class Panner extends GainMatrix {
  /** It never falls, so that a fader which has gone is glided away from. */
  #faderCount = 2;

  set(strip: StripPlan, includesFader: boolean): void {
    const { controls } = this;
    const gainsDb = includesFader ? strip.gainsDb : [];
    this.setSpeakers(strip.speakerMask, strip.outputSpeakerMask);
    controls.set(PAN, strip.pan);
    controls.set(AZIMUTH, strip.azimuth);
    controls.set(WIDTH, strip.width);
    controls.set(POLARITY, constant(strip.invert ? -1 : 1));
    this.#faderCount = Math.max(this.#faderCount, gainsDb.length, strip.mutes.length);
    for (let index = 0; index < this.#faderCount; index++) {
      controls.set(FIRST_FADER + 2 * index, gainsDb[index] ?? ZERO, AS_AMPLITUDE);
      controls.set(FIRST_FADER + 2 * index + 1, strip.mutes[index] ?? ZERO);
    }
  }

  protected aim(): void {
    const { controls } = this;
    const end = FIRST_FADER + 2 * this.#faderCount;
    let gain = controls.value(POLARITY);
    for (let level = FIRST_FADER; level < end; level += 2) gain *= levelToGain(controls.value(level));
    for (let mute = FIRST_FADER + 1; mute < end; mute += 2) gain *= 1 - controls.value(mute);
    placement.gain = gain;
    placement.pan = controls.value(PAN);
    placement.azimuthDegrees = controls.value(AZIMUTH);
    placement.width = controls.value(WIDTH);
    this.place(placement);
  }
}
