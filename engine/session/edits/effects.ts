import { effectParam } from '../params.ts';
import { makeChain, makeEffect } from '../parts.ts';
import { effectById, stripById } from '../queries.ts';
import type { EffectSlot, Session, Strip } from '../types.ts';
import type { Handlers } from './handler.ts';
import { forgetParams } from './strips.ts';
import type { NewEffect } from './types.ts';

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

export const effectEdits: Handlers<'addEffect' | 'removeEffect' | 'moveEffect' | 'setEffect' | 'setChain'> = {
  addEffect(draft, edit) {
    const strip = stripById(draft, edit.strip);
    insert(strip, edit.effect, edit.index ?? strip.effects.length);
  },

  removeEffect(draft, edit) {
    const strip = stripById(draft, edit.strip);
    remove(draft, strip, effectById(strip, edit.effect));
  },

  moveEffect(draft, edit, base) {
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

  setEffect(draft, edit, base) {
    const strip = stripById(base, edit.strip);
    const effect = effectById(strip, edit.effect);
    const { bypass = effect.bypass, sidechain = effect.sidechain } = edit;
    const params = { ...(edit.preset === undefined ? effect.params : {}), ...edit.params };
    const changed = makeEffect({ ...effect, params, bypass, sidechain }, () => false);
    stripById(draft, strip.id).effects[strip.effects.indexOf(effect)] = changed;
  },

  setChain(draft, edit) {
    const strip = stripById(draft, edit.strip);
    strip.effects = makeChain(edit.effects);
    forgetParams(draft, strip, (param) => param.startsWith('effects.'));
  },
};
