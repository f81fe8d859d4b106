// Edits of a strip's settings, faders and sends.
import * as z from 'zod/mini';
import { INSTRUMENT_ID } from '../../effects/definition.ts';
import { WavedeskError } from '../../errors.ts';
import { merged } from '../defaults.ts';
import { isParamOf } from '../modulators.ts';
import { findParam, pluginParamOf, rangeOf, sendParam } from '../params.ts';
import { findSlot, faderById, fadersOf, isStrip, stripById } from '../queries.ts';
import { id, paramRef, sendSettings, trackSettings } from '../schema.ts';
import type { Fader } from '../types.ts';
import { fields } from '../validation.ts';
import { defineEdit } from './define.ts';
import { forgetParams } from './strips.ts';
import type { StripChanges } from './types.ts';
import { nameOf, paramLabel } from './words.ts';

const STRIP_FIELDS: Partial<Record<keyof StripChanges, string>> = {
  color: 'colour',
  gainDb: 'volume',
  invert: 'polarity',
  soloSafe: 'solo-safe',
  timebase: 'timebase',
  deviceOutputs: 'device outputs',
  automationMode: 'automation mode',
  vca: 'VCA',
  monitor: 'monitoring',
  noteInput: 'MIDI input',
  noteOutput: 'MIDI output',
  noteRecordMode: 'record mode',
};

function stripChange(name: string, changes: StripChanges): string {
  const [field, value] = (Object.entries(changes)[0] ?? ['settings']) as [keyof StripChanges, unknown];
  if (field === 'name') return `Rename ${name}`;
  if (field === 'mute') return `${value ? 'Mute' : 'Unmute'} ${name}`;
  if (field === 'solo') return `${value ? 'Solo' : 'Unsolo'} ${name}`;
  if (field === 'armed') return `${value ? 'Arm' : 'Disarm'} ${name}`;
  if (field === 'editGroup') return `${value ? 'Group' : 'Ungroup'} ${name}`;
  if (field === 'frozen') return `${value ? 'Freeze' : 'Unfreeze'} ${name}`;
  return `Change ${STRIP_FIELDS[field] ?? field} of ${name}`;
}

function setParam(fader: Fader, param: string, value: number | boolean): void {
  const [, effectId = INSTRUMENT_ID, name] = /^(?:effects\.(.*)|instrument)\.(\w+)$/s.exec(param) ?? [];
  const effect = name && isStrip(fader) ? findSlot(fader, effectId) : undefined;
  const send = isStrip(fader) ? fader.sends.find(({ to }) => sendParam(to) === param) : undefined;
  const modulator = isStrip(fader) ? fader.modulators.find((each) => isParamOf(each, param)) : undefined;
  const foreign = isStrip(fader) ? pluginParamOf(fader, param) : undefined;
  if (foreign) foreign.slot.params = { ...foreign.slot.params, [foreign.name]: value };
  else if (modulator)
    modulator.params = { ...modulator.params, [param.slice(param.lastIndexOf('.') + 1)]: value };
  else if (effect) effect.params = { ...effect.params, [name]: value };
  else if (send) send.gainDb = Number(value);
  else Object.assign(fader, { [param]: value });
}

export const mixerEdits = {
  setStrip: defineEdit({
    fields: fields({ strip: id, changes: fields({}, trackSettings) }),
    label: ({ strip, changes }, session) => stripChange(nameOf(session, strip), changes),
    apply(draft, { strip, changes }) {
      const fader = faderById(draft, strip);
      // A margin belongs to one rendering.
      const { frozenMargin = changes.frozen === undefined ? undefined : 0 } = changes;
      for (const [field, value] of Object.entries({ ...changes, frozenMargin })) {
        if (value === undefined) continue;
        if (!(field in fader)) throw new WavedeskError(`${fader.name} has no ${field} to set.`);
        Object.assign(fader, { [field]: value });
      }
    },
    example: (draw) => ({
      strip: draw.pick(fadersOf(draw.session)).id,
      changes: draw.pick<StripChanges>([
        { output: draw.pick([...draw.session.buses, draw.session.master]).id },
        { solo: draw.maybe() },
        { soloSafe: draw.maybe() },
        { timebase: 'beats' },
        { invert: draw.maybe() },
        { automationMode: draw.pick(['off', 'read'] as const) },
        { name: 'New' },
        { armed: true },
        { editGroup: 'Kit' },
        { channels: 1 + draw.upTo(2) },
      ]),
    }),
  }),

  /** Anything that can be automated. A switch is on from 0.5. */
  setParam: defineEdit({
    fields: fields({ ...paramRef, value: z.number('a number') }),
    label: (edit, session) =>
      edit.param === 'mute'
        ? stripChange(nameOf(session, edit.strip), { mute: edit.value >= 0.5 })
        : `Change ${paramLabel(session, edit)}`,
    apply(draft, { strip, param, value }, base) {
      const fader = faderById(base, strip);
      const info = findParam(base, fader, param);
      if (!info) throw new WavedeskError(`${fader.name} has no parameter "${param}".`);
      const { min, max } = rangeOf(info.spec);
      if (value < min || value > max)
        throw new WavedeskError(`${param} must be a number from ${min} to ${max}, not ${value}.`);
      const { spec } = info;
      setParam(
        faderById(draft, strip),
        param,
        spec.kind === 'toggle' ? value >= 0.5 : spec.integer ? Math.round(value) : value,
      );
    },
    example(draw) {
      const { ref, value } = draw.param();
      return { ...ref, value: value() };
    },
  }),

  /** Adds the send if it is missing. */
  setSend: defineEdit({
    fields: fields({ strip: id, to: id }, sendSettings),
    label: ({ strip, to }, session) => `Send ${nameOf(session, strip)} to ${nameOf(session, to)}`,
    apply(draft, { strip, to, gainDb, preFader }) {
      const { sends } = stripById(draft, strip);
      const index = sends.findIndex((send) => send.to === to);
      if (index < 0) sends.push({ to, gainDb: gainDb ?? 0, preFader: preFader ?? false });
      else sends[index] = merged(sends[index], { gainDb, preFader });
    },
    example: (draw) => ({
      strip: draw.strip().id,
      to: draw.pick(draw.session.buses).id,
      preFader: draw.maybe(),
    }),
  }),

  removeSend: defineEdit({
    fields: fields({ strip: id, to: id }),
    label: ({ to }, session) => `Remove send to ${nameOf(session, to)}`,
    apply(draft, edit) {
      const strip = stripById(draft, edit.strip);
      strip.sends = strip.sends.filter(({ to }) => to !== edit.to);
      forgetParams(draft, strip, (param) => param === sendParam(edit.to));
    },
    example(draw) {
      const strip = draw.strip();
      return { strip: strip.id, to: draw.pick(strip.sends).to };
    },
  }),
};
