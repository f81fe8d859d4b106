import * as z from 'zod/mini';
import { areEqual } from '../diff.ts';
import { paramsOf } from '../params.ts';
import { stripById } from '../queries.ts';
import * as part from '../schema.ts';
import { id, paramRef } from '../schema.ts';
import type { Variation } from '../types.ts';
import { fields, flag } from '../validation.ts';
import { defineEdit, type Draw } from './define.ts';
import { mixerEdits } from './mixer.ts';
import { nameOf, paramLabel } from './words.ts';

function drawVariation(draw: Draw): { strip: string; variation: Variation } {
  const { ref, value } = draw.param();
  return { strip: ref.strip, variation: { seed: draw.upTo(3), values: { [ref.param]: value() } } };
}

export const variationEdits = {
  /** Marks the range within which variations may set a parameter. Null takes the mark away. */
  setVariedRange: defineEdit({
    fields: fields({ ...paramRef, range: z.nullable(fields(part.valueRange)) }),
    label: (edit, session) => `${edit.range ? 'Vary' : 'Stop varying'} ${paramLabel(session, edit)}`,
    apply(draft, { strip, param, range }) {
      const { variedRanges } = stripById(draft, strip);
      const index = variedRanges.findIndex((other) => other.param === param);
      if (range)
        variedRanges[index < 0 ? variedRanges.length : index] = { param, min: range.min, max: range.max };
      else if (index >= 0) variedRanges.splice(index, 1);
    },
    example(draw) {
      const strip = draw.strip();
      const { param, value } = draw.pick(paramsOf(draw.session, strip));
      return { strip: strip.id, param, range: draw.upTo(4) === 0 ? null : { min: value, max: value + 0.1 } };
    },
  }),

  keepVariation: defineEdit({
    fields: fields({ strip: id, variation: part.variation, keep: flag }),
    label: ({ variation, keep }) => `${keep ? 'Keep' : 'Let go of'} variation ${variation.seed}`,
    apply(draft, { strip, variation, keep }, base) {
      const others = stripById(base, strip).variations.filter((other) => !areEqual(other, variation));
      stripById(draft, strip).variations = keep ? [...others, variation] : others;
    },
    example: (draw) => ({ ...drawVariation(draw), keep: draw.upTo(4) > 0 }),
  }),

  /** Unlike a move of each knob, it never writes automation. */
  useVariation: defineEdit({
    fields: fields({ strip: id, variation: part.variation }),
    label: ({ strip, variation }, session) => `Use variation ${variation.seed} of ${nameOf(session, strip)}`,
    apply(draft, { strip, variation }, base) {
      for (const [param, value] of Object.entries(variation.values))
        mixerEdits.setParam.apply(draft, { strip, param, value }, base);
    },
    example: drawVariation,
  }),
};
