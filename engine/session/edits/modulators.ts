import * as z from 'zod/mini';
import { findModulator } from '../../modulators/registry.ts';
import { makeModulator } from '../modulators.ts';
import { modulatorLabel, paramsOf } from '../params.ts';
import { byId, findStrip, stripById, stripsOf } from '../queries.ts';
import * as part from '../schema.ts';
import { id, paramName } from '../schema.ts';
import type { Modulator, Session, Strip } from '../types.ts';
import { fields } from '../validation.ts';
import { dropModulators } from './carry-modulators.ts';
import { defineEdit, type Draw } from './define.ts';
import { nameOf, paramLabel } from './words.ts';

interface ModulatorRef {
  strip: string;
  modulator: string;
}

const modulatorAt = (session: Session, { strip, modulator }: ModulatorRef): Modulator =>
  byId(stripById(session, strip).modulators, modulator, 'modulator');

function labelAt(session: Session, ref: ModulatorRef): string {
  const strip = findStrip(session, ref.strip);
  const modulator = strip?.modulators.find(({ id }) => id === ref.modulator);
  return strip && modulator ? modulatorLabel(strip, modulator) : ref.modulator;
}

function drawModulator(draw: Draw): ModulatorRef {
  const { id, modulators } = draw.pick(stripsOf(draw.session).filter(hasModulators));
  return { strip: id, modulator: draw.pick(modulators).id };
}

const hasModulators = ({ modulators }: Strip): boolean => modulators.length > 0;

function drawTarget(draw: Draw, strip: Strip): { param: string; depth: number } {
  const { param } = draw.pick(paramsOf(draw.session, strip).filter(({ spec }) => spec.kind === 'number'));
  return { param, depth: draw.pick([-3, 0.25, 1]) };
}

export const modulatorEdits = {
  addModulator: defineEdit({
    fields: fields({ strip: id, modulator: part.modulator }),
    label: ({ strip, modulator }, session) =>
      `Add ${findModulator(modulator.type)?.label} to ${nameOf(session, strip)}`,
    apply(draft, edit) {
      const { modulators } = stripById(draft, edit.strip);
      modulators.push(makeModulator(edit.modulator, (id) => modulators.some((other) => other.id === id)));
    },
    example(draw) {
      const strip = draw.strip();
      return { strip: strip.id, modulator: { ...draw.newModulator(), targets: [drawTarget(draw, strip)] } };
    },
  }),

  removeModulator: defineEdit({
    fields: fields({ strip: id, modulator: id }),
    label: (edit, session) => `Remove ${labelAt(session, edit)} from ${nameOf(session, edit.strip)}`,
    apply(draft, edit, base) {
      dropModulators(draft, stripById(draft, edit.strip), [modulatorAt(base, edit)]);
    },
    example: drawModulator,
  }),

  /** Parameters that are not given stay as they are. */
  setModulator: defineEdit({
    fields: fields({ strip: id, modulator: id }, part.modulatorSettings),
    label(edit, session) {
      const label = labelAt(session, edit);
      if (edit.bypass !== undefined) return `${edit.bypass ? 'Bypass' : 'Enable'} ${label}`;
      if (edit.sidechain !== undefined) return `Change sidechain of ${label}`;
      return `${edit.name === undefined ? 'Change' : 'Rename'} ${label}`;
    },
    apply(draft, edit, base) {
      const old = modulatorAt(base, edit);
      const { name = old.name, bypass = old.bypass, sidechain = old.sidechain } = edit;
      const params = { ...old.params, ...edit.params };
      Object.assign(
        modulatorAt(draft, edit),
        makeModulator({ ...old, name, params, bypass, sidechain }, () => false),
      );
    },
    example: (draw) => ({
      ...drawModulator(draw),
      ...draw.pick([{ bypass: draw.maybe() }, { sidechain: draw.strip().id }, { params: { beats: 0.25 } }]),
    }),
  }),

  /** Makes a modulator move a parameter of its strip, by `depth`. Null ends that. */
  setModulation: defineEdit({
    fields: fields({ strip: id, modulator: id, param: paramName, depth: z.nullable(part.depth) }),
    label: (edit, session) =>
      edit.depth === null
        ? `Remove ${labelAt(session, edit)} from ${paramLabel(session, edit)}`
        : `Modulate ${paramLabel(session, edit)} with ${labelAt(session, edit)}`,
    apply(draft, edit) {
      const { param, depth } = edit;
      const { targets } = modulatorAt(draft, edit);
      const index = targets.findIndex((target) => target.param === param);
      if (depth !== null) targets[index < 0 ? targets.length : index] = { param, depth };
      else if (index >= 0) targets.splice(index, 1);
    },
    example(draw) {
      const ref = drawModulator(draw);
      const target = drawTarget(draw, stripById(draw.session, ref.strip));
      return { ...ref, ...target, depth: draw.upTo(4) === 0 ? null : target.depth };
    },
  }),
};
