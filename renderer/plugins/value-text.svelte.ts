// A plug-in's own words for its values. They come from another process, so each is shown a moment after it is wanted.
import { SvelteMap } from 'svelte/reactivity';
import type { NumberParam } from '../../engine/effects/parameters.ts';
import type { PluginFormat } from '../../engine/effects/plugin/types.ts';
import type { Scale } from '../controls/scales.ts';
import { host } from '../host/host.svelte.ts';

type Owner = NonNullable<NonNullable<NumberParam['foreign']>['owner']>;

const MOST_TEXTS = 5000;
const MOST_AT_ONCE = 1000;

/** Empty where the plug-in has no words, or gives just the number. */
const texts = new SvelteMap<string, string>();
/* eslint-disable svelte/prefer-svelte-reactivity -- They are written while a view is being derived. */
/** What each parameter showed last, which stands in while a knob moves. */
const lastTexts = new Map<string, string>();
const wanted = new Map<string, { owner: Owner; value: number }>();
/* eslint-enable svelte/prefer-svelte-reactivity */
let isAsking = false;

const keyOf = ({ format, id, param }: Owner): string => `${format} ${id} ${param}`;
const pluginOf = ({ format, id }: Owner) => ({ format: format as PluginFormat, id });

function worthShowing(text: string, value: number): string {
  const number = text.trim() === '' ? value : Number(text);
  if (Number.isNaN(number)) return text.trim();
  const decimals = /\.(\d*)/.exec(text)?.[1].length ?? 0;
  return Math.abs(number - value) <= 10 ** -decimals + 1e-6 * Math.abs(value)
    ? ''
    : String(Number(number.toPrecision(4)));
}

async function ask(): Promise<void> {
  for (let [first] = wanted.values(); first; [first] = wanted.values()) {
    const plugin = pluginOf(first.owner);
    const batch = [...wanted]
      .filter(([, { owner }]) => owner.id === plugin.id && owner.format === plugin.format)
      .slice(0, MOST_AT_ONCE);
    const values = batch.map(([, { owner, value }]) => ({ param: owner.param, value }));
    const answers = await host.request('pluginTexts', { plugin, values }).catch(() => null);
    if (texts.size > MOST_TEXTS) texts.clear();
    for (const [index, [key, { value }]] of batch.entries()) {
      wanted.delete(key);
      if (answers) texts.set(key, worthShowing(answers[index], value));
    }
  }
  isAsking = false;
}

/** It changes as plug-ins start, and then what could not be asked is asked again. */
const running = new (class {
  readonly statuses = $derived(host.state.pluginStatuses);
})();

function textOf(owner: Owner, value: number): string {
  const key = `${keyOf(owner)} ${value}`;
  const text = texts.get(key);
  if (text !== undefined) return (lastTexts.set(keyOf(owner), text), text);
  if (!Object.values(running.statuses).some(({ state }) => state === 'running')) return '';
  wanted.set(key, { owner, value });
  if (!isAsking) queueMicrotask(() => void ask());
  isAsking = true;
  return lastTexts.get(keyOf(owner)) ?? '';
}

/** Our scale for a parameter, with a plug-in's names, unit and texts put before it. */
export function withForeignWords({ foreign, unit: ourUnit }: NumberParam, ours: Scale): Scale {
  if (!foreign) return ours;
  const { steps, unit } = foreign;
  // LV2 has no texts but the names of its steps.
  const owner = foreign.owner?.format === 'lv2' ? undefined : foreign.owner;
  const withUnit = (text: string, symbol: string): string => (symbol ? `${text} ${symbol}` : text);
  return {
    ...ours,
    format(value) {
      const step = steps.find((other) => Math.fround(other.value) === Math.fround(value));
      const text = step ? worthShowing(step.label, value) : owner ? textOf(owner, value) : '';
      if (text === '') return withUnit(ours.format(value), unit);
      return Number.isNaN(Number(text)) ? text : withUnit(text, unit || ourUnit);
    },
    read(text) {
      const step = steps.find(({ label }) => label.trim().toLowerCase() === text.trim().toLowerCase());
      return ours.read(
        step
          ? String(step.value)
          : unit && text.trim().endsWith(unit)
            ? text.trim().slice(0, -unit.length)
            : text,
      );
    },
    lookUp(text) {
      if (!owner || !lastTexts.get(keyOf(owner))) return undefined;
      const asked = host.request('pluginValue', {
        plugin: pluginOf(owner),
        param: owner.param,
        text: text.slice(0, 200),
      });
      return asked.then(
        ({ value }) => value,
        () => null,
      );
    },
  };
}
