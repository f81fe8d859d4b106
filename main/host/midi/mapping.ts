// Which control moves which parameter, and by what law.
import {
  MAX_CONTROLLER_VALUE,
  MAX_MASTER_VALUE,
  MIDI_CHANNELS,
  VOLUME_CONTROLLER,
  controllerMessage,
  masterVolumeMessage,
} from '../../../engine/devices/midi/messages.ts';
import type { MidiMessage } from '../../../engine/devices/midi/parser.ts';
import { fromPosition, toPosition } from '../../../engine/effects/parameters.ts';
import { levelAtPosition, levelPosition } from '../../../engine/session/fader-law.ts';
import { STRIP_PARAMS, findParam, valueAtFrame, type ParamInfo } from '../../../engine/session/params.ts';
import { findFader } from '../../../engine/session/queries.ts';
import type { MidiBinding, ParamRef, Session } from '../../../engine/session/types.ts';

/** Between the whole numbers that a control sends and a parameter's values. */
interface Law {
  toValue(step: number): number;
  toStep(value: number): number;
}

export interface MappedControl extends Law {
  readonly target: ParamRef;
  valueAt(frame: number): number;
  /** What moves a motor fader to a step. */
  message(step: number): MidiMessage;
}

export const MASTER_KEY = 'master';
export const controllerKey = (channel: number, controller: number): string => `${channel}/${controller}`;

const CENTRE_STEP = 64;

function faderLaw(topStep: number, topPosition: number): Law {
  return {
    toValue: (step) => levelAtPosition((topPosition * step) / topStep),
    toStep: (value) => Math.round(topStep * Math.min(1, levelPosition(value) / topPosition)),
  };
}

function controllerLaw(spec: ParamInfo['spec']): Law {
  if (spec === STRIP_PARAMS.gainDb) return faderLaw(MAX_CONTROLLER_VALUE, 1);
  if (spec.kind === 'toggle') {
    return {
      toValue: (step) => Number(step >= CENTRE_STEP),
      toStep: (value) => (value >= 0.5 ? MAX_CONTROLLER_VALUE : 0),
    };
  }
  // 128 steps have no middle, so the halves are scaled apart: a pan knob's detent, 64, is the exact centre.
  const stepsInHalf = (isUpper: boolean): number =>
    isUpper ? MAX_CONTROLLER_VALUE - CENTRE_STEP : CENTRE_STEP;
  return {
    toValue: (step) => fromPosition(spec, 0.5 + (step - CENTRE_STEP) / (2 * stepsInHalf(step > CENTRE_STEP))),
    toStep(value) {
      const offset = toPosition(spec, value) - 0.5;
      return Math.round(CENTRE_STEP + 2 * offset * stepsInHalf(offset > 0));
    },
  };
}

/** Every control that does something in a session, by its key. A learnt binding replaces a track's volume. */
export function mapControls(session: Session): Map<string, MappedControl> {
  const controls = new Map<string, MappedControl>();
  const add = (key: string, target: ParamRef, message: MappedControl['message'], law?: Law): void => {
    const fader = findFader(session, target.strip);
    const info = fader && findParam(session, fader, target.param);
    if (!fader || !info) return;
    const valueAt = (frame: number): number => valueAtFrame(fader, target.param, info.value, frame);
    controls.set(key, { ...(law ?? controllerLaw(info.spec)), target, message, valueAt });
  };
  const volumes = session.tracks.slice(0, MIDI_CHANNELS).map(({ id }, index): MidiBinding => {
    return { channel: index + 1, controller: VOLUME_CONTROLLER, strip: id, param: 'gainDb' };
  });
  for (const { channel, controller, strip, param } of [...volumes, ...session.midi]) {
    const message = (step: number): MidiMessage => controllerMessage(channel, controller, step);
    add(controllerKey(channel, controller), { strip, param }, message);
  }
  // Sequencers send full master volume as a reset, so it stands for 0 dB and not for the fader's top.
  const masterLaw = faderLaw(MAX_MASTER_VALUE, levelPosition(0));
  add(MASTER_KEY, { strip: session.master.id, param: 'gainDb' }, masterVolumeMessage, masterLaw);
  return controls;
}
