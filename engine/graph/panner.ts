import { levelToGain } from '../session/params.ts';
import { AS_AMPLITUDE } from './curves.ts';
import { GainMatrix } from './gain-matrix.ts';
import { constant } from './lanes.ts';
import type { Placement } from './pan-law.ts';
import type { StripPlan } from './plan-types.ts';

const [PAN, AZIMUTH, WIDTH, POLARITY, LEVEL, VCA_LEVEL, MUTE, VCA_MUTE] = Array(8).keys();
const ZERO = constant(0);
const placement: Placement = { gain: 0, pan: 0, azimuthDegrees: 0, width: 1 };

/** A strip's fader, mute, polarity, width and pan, as one matrix. */
export class Panner extends GainMatrix {
  set(strip: StripPlan, includesFader: boolean): void {
    const { controls } = this;
    const gainsDb = includesFader ? strip.gainsDb : [];
    this.setSpeakers(strip.speakerMask, strip.outputSpeakerMask);
    controls.set(PAN, strip.pan);
    controls.set(AZIMUTH, strip.azimuth);
    controls.set(WIDTH, strip.width);
    controls.set(POLARITY, constant(strip.invert ? -1 : 1));
    controls.set(LEVEL, gainsDb[0] ?? ZERO, AS_AMPLITUDE);
    controls.set(VCA_LEVEL, gainsDb[1] ?? ZERO, AS_AMPLITUDE);
    controls.set(MUTE, strip.mutes[0] ?? ZERO);
    controls.set(VCA_MUTE, strip.mutes[1] ?? ZERO);
  }

  protected aim(): void {
    const { controls } = this;
    const level = levelToGain(controls.value(LEVEL)) * levelToGain(controls.value(VCA_LEVEL));
    placement.gain =
      level * controls.value(POLARITY) * (1 - controls.value(MUTE)) * (1 - controls.value(VCA_MUTE));
    placement.pan = controls.value(PAN);
    placement.azimuthDegrees = controls.value(AZIMUTH);
    placement.width = controls.value(WIDTH);
    this.place(placement);
  }
}
