import * as z from 'zod/mini';
import { fields, listOf, numberIn, oneOf, textUpTo, wholeIn } from '../validation.ts';
import { CHECK_TYPES, ruleOf } from './registry.ts';
import type { Field } from './rule.ts';
import type { Check } from './types.ts';

export const MAX_CHECKS = 50;

function schemaOf(field: Field): z.ZodMiniType {
  if (field.kind === 'number') return (field.integer ? wholeIn : numberIn)(field.min, field.max);
  return listOf(textUpTo(300, 1), 2500);
}

const [first, ...others] = CHECK_TYPES.map((type) =>
  fields(
    { type: oneOf([type]) },
    Object.fromEntries(Object.entries(ruleOf(type).fields).map(([name, field]) => [name, schemaOf(field)])),
  ),
);
const check = z.discriminatedUnion('type', [first, ...others], {
  error: ({ code }) =>
    code === 'invalid_union' ? `one of ${CHECK_TYPES.map((type) => `"${type}"`).join(', ')}` : 'an object',
});

export const checks = listOf(check as unknown as z.ZodMiniType<Check>, MAX_CHECKS);
