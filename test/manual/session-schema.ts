// docs/session.schema.json, from the schema that the product checks files with, and each effect's parameters.
import * as z from 'zod/mini';
import { findContainer } from '../../engine/effects/containers/kinds.ts';
import { INSERTS } from '../../engine/effects/registry.ts';
import { MODULATORS } from '../../engine/modulators/registry.ts';
import { clips, effect, modulator, points, sessionFile } from '../../engine/session/schema.ts';

function paramSchema(param) {
  const { description, default: fallback } = param;
  const shape = {
    number: () => ({ type: param.integer ? 'integer' : 'number', minimum: param.min, maximum: param.max }),
    choice: () => ({ enum: param.options.map(({ value }) => value) }),
    toggle: () => ({ type: 'boolean' }),
    file: () => ({ type: 'string' }),
  }[param.kind]();
  return { description, ...shape, default: fallback };
}

function effectRule({ type, params }) {
  const properties = Object.fromEntries(
    Object.entries(params).map(([name, param]) => [name, paramSchema(param)]),
  );
  return {
    if: { properties: { type: { const: type } } },
    then: { properties: { params: { type: 'object', properties, additionalProperties: false } } },
  };
}

export function sessionSchema() {
  const metadata = z
    .registry()
    .add(effect, { id: 'effect' })
    .add(modulator, { id: 'modulator' })
    .add(clips, { id: 'clips' })
    .add(points, { id: 'points' });
  const schema = z.toJSONSchema(sessionFile, { target: 'draft-7', metadata });
  schema.definitions.effect.properties.type = { enum: INSERTS.map(({ type }) => type) };
  schema.definitions.effect.allOf = INSERTS.filter(({ type }) => !findContainer(type)).map(effectRule);
  schema.definitions.modulator.properties.type = { enum: MODULATORS.map(({ type }) => type) };
  schema.definitions.modulator.allOf = MODULATORS.map(effectRule);
  // The product's schema has a copy for each depth, to limit it.
  schema.definitions.effect.properties.branches.items.properties.effects.items = {
    $ref: '#/definitions/effect',
  };
  return { title: 'Wavedesk session', ...schema };
}
