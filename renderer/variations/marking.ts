// Marking the range within which variations may turn a knob.
import type { Edit } from '../../engine/session/edits/types.ts';
import { activePoints, type ParamInfo } from '../../engine/session/params.ts';
import type { Strip, VariedRange } from '../../engine/session/types.ts';
import { shapesChain } from '../../engine/session/variations.ts';
import type { MenuItem } from '../commands/context-menu.svelte.ts';
import type { Scale } from '../controls/scales.ts';
import { askValue } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { workbench } from './workbench.svelte.ts';

/** A range that is marked from the menu reaches this part of the knob's travel to each side. */
const FIRST_REACH = 0.2;

export const rangeOn = (strip: Strip, param: string): VariedRange | undefined =>
  strip.variedRanges.find((range) => range.param === param);

const canVary = (strip: Strip, { param, spec }: ParamInfo): boolean =>
  spec.kind === 'number' && shapesChain(strip)(param);

export const isMarking = (strip: Strip, info: ParamInfo): boolean =>
  workbench.marking === strip.id && canVary(strip, info) && !activePoints(strip, info.param);

const rangeEdit = (strip: Strip, param: string, one: number, other: number): Edit => ({
  type: 'setVariedRange',
  strip: strip.id,
  param,
  range: { min: Math.min(one, other), max: Math.max(one, other) },
});

/** Turning a knob up from its own value moves the top of its range, and turning it down moves the bottom. */
export function markingEdit(strip: Strip, { param, value }: ParamInfo, turnedTo: number): Edit {
  const { min = value, max = value }: Partial<VariedRange> = rangeOn(strip, param) ?? {};
  return rangeEdit(strip, param, turnedTo, turnedTo >= value ? min : max);
}

/** For the menu of a knob. */
export function rangeMenu(strip: Strip, info: ParamInfo, scale: Scale): MenuItem[] {
  const { param, value, label } = info;
  const range = rangeOn(strip, param);
  if (!range) {
    if (!canVary(strip, info)) return [];
    const [min, max] = [-FIRST_REACH, FIRST_REACH].map((by) =>
      scale.fromPosition(scale.toPosition(value) + by),
    );
    const run = async (): Promise<unknown> =>
      (await host.edit(rangeEdit(strip, param, min, max))) && workbench.open(strip);
    return [
      activePoints(strip, param)
        ? { label: 'Vary (it is automated)', enabled: false, run }
        : { label: 'Vary', run },
    ];
  }
  const end = (word: string, own: number, other: number): MenuItem => ({
    label: `Vary ${word} ${scale.format(own)}…`,
    async run() {
      const typed = await askValue({
        title: `Vary ${label}`,
        label: `Vary ${word}`,
        value: own,
        notation: scale,
        action: 'Set',
      });
      if (typed !== null) await host.edit(rangeEdit(strip, param, typed, other));
    },
  });
  return [
    end('from', range.min, range.max),
    end('to', range.max, range.min),
    {
      label: 'Stop varying',
      run: () => host.edit({ type: 'setVariedRange', strip: strip.id, param, range: null }),
    },
  ];
}
