import { findEffect } from '../../effects/registry.ts';
import { effectParam } from '../params.ts';
import { makeChain, makeEffect } from '../parts.ts';
import { effectById, findStrip, stripById } from '../queries.ts';
import * as part from '../schema.ts';
import { id, index, name } from '../schema.ts';
import type { EffectSlot, Session, Strip } from '../types.ts';
import { fields, flag } from '../validation.ts';
import { defineEdit, type Draw } from './define.ts';
import { forgetParams } from './strips.ts';
import type { NewEffect } from './types.ts';
import { nameOf } from './words.ts';

interface EffectRef {
  strip: string;
  effect: string;
}

function insert(strip: Strip, effect: NewEffect, index: number): EffectSlot {
  const slot = makeEffect(effect, (id) => strip.effects.some((other) => other.id === id));
  strip.effects.splice(index, 0, slot);
  return slot;
}

function remove(draft: Session, strip: Strip, effect: EffectSlot): void {
  const params = Object.keys(effect.params).map((name) => effectParam(effect.id, name));
  strip.effects = strip.effects.filter(({ id }) => id !== effect.id);
  forgetParams(draft, strip, (param) => params.includes(param));
}

function definitionAt(session: Session, { strip, effect }: EffectRef): ReturnType<typeof findEffect> {
  return findEffect(findStrip(session, strip)?.effects.find((slot) => slot.id === effect)?.type ?? '');
}

function drawEffect(draw: Draw): EffectRef {
  const strip = draw.strip();
  return { strip: strip.id, effect: draw.pick(strip.effects).id };
}

export const effectEdits = {
  addEffect: defineEdit({
    fields: fields({ strip: id, effect: part.effect }, { index }),
    label: ({ strip, effect }, session) =>
      `Add ${findEffect(effect.type)?.label} to ${nameOf(session, strip)}`,
    apply(draft, edit) {
      const strip = stripById(draft, edit.strip);
      insert(strip, edit.effect, edit.index ?? strip.effects.length);
    },
    example: (draw) => ({ strip: draw.strip().id, index: draw.upTo(3), effect: draw.newEffect() }),
  }),

  removeEffect: defineEdit({
    fields: fields({ strip: id, effect: id }),
    label: (edit, session) =>
      `Remove ${definitionAt(session, edit)?.label} from ${nameOf(session, edit.strip)}`,
    apply(draft, edit) {
      const strip = stripById(draft, edit.strip);
      remove(draft, strip, effectById(strip, edit.effect));
    },
    example: drawEffect,
  }),

  /** `index` is its place in the chain afterwards. */
  moveEffect: defineEdit({
    fields: fields({ strip: id, effect: id, toStrip: id, index }, { copy: flag }),
    label: (edit, session) => `${edit.copy ? 'Copy' : 'Move'} ${definitionAt(session, edit)?.label}`,
    apply(draft, edit, base) {
      const origin = stripById(base, edit.strip);
      const effect = effectById(origin, edit.effect);
      const target = stripById(draft, edit.toStrip);
      if (origin.id === target.id && !edit.copy) {
        target.effects.splice(edit.index, 0, ...target.effects.splice(origin.effects.indexOf(effect), 1));
        return;
      }
      if (!edit.copy) remove(draft, stripById(draft, origin.id), effect);
      const sidechain = effect.sidechain === target.id ? null : effect.sidechain;
      const { id } = insert(target, { ...effect, sidechain }, edit.index);
      for (const name of Object.keys(effect.params)) {
        const lane = origin.automation.find(({ param }) => param === effectParam(effect.id, name));
        if (lane) target.automation.push({ param: effectParam(id, name), points: lane.points });
      }
    },
    example: (draw) => ({
      ...drawEffect(draw),
      toStrip: draw.strip().id,
      index: draw.upTo(3),
      copy: draw.maybe(),
    }),
  }),

  /** With `preset`, the name that the history shows, parameters that are not given return to their defaults. */
  setEffect: defineEdit({
    fields: fields({ strip: id, effect: id }, { ...part.effectSettings, preset: name }),
    label: (edit, session) => {
      const definition = definitionAt(session, edit);
      const names = Object.keys(edit.params ?? {});
      if (edit.preset !== undefined) return `Load ${definition?.label} preset ${edit.preset}`;
      if (edit.bypass !== undefined) return `${edit.bypass ? 'Bypass' : 'Enable'} ${definition?.label}`;
      if (edit.sidechain !== undefined) return `Change sidechain of ${definition?.label}`;
      return `Change ${definition?.label}${names.length === 1 ? `: ${definition?.params[names[0]]?.label}` : ''}`;
    },
    apply(draft, edit, base) {
      const strip = stripById(base, edit.strip);
      const effect = effectById(strip, edit.effect);
      const { bypass = effect.bypass, sidechain = effect.sidechain } = edit;
      const params = { ...(edit.preset === undefined ? effect.params : {}), ...edit.params };
      const changed = makeEffect({ ...effect, params, bypass, sidechain }, () => false);
      stripById(draft, strip.id).effects[strip.effects.indexOf(effect)] = changed;
    },
    example: (draw) => ({
      ...drawEffect(draw),
      ...draw.pick([{ bypass: draw.maybe() }, { sidechain: draw.strip().id }, { preset: 'Default' }]),
    }),
  }),

  setChain: defineEdit({
    fields: fields({ strip: id, effects: part.effects }),
    label: ({ strip }, session) => `Replace the effects of ${nameOf(session, strip)}`,
    apply(draft, edit) {
      const strip = stripById(draft, edit.strip);
      strip.effects = makeChain(edit.effects);
      forgetParams(draft, strip, (param) => param.startsWith('effects.'));
    },
    example: (draw) => ({ strip: draw.strip().id, effects: [draw.newEffect(), draw.newEffect()] }),
  }),
};
