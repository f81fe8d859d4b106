// Effects and generators describe themselves alike.
import type { EffectDefinition } from '../../engine/effects/definition.ts';
import { describeRange } from '../../engine/effects/parameters.ts';
import { table } from './terminal.ts';

type Kind = Pick<EffectDefinition, 'type' | 'description' | 'params' | 'whenAdded' | 'presets'>;

export const listOf = (kinds: readonly Kind[]): string =>
  table(kinds.map(({ type, description }) => [type, description]));

export function detailsOf({ type, description, params, whenAdded = {}, presets }: Kind): string {
  const names = Object.keys(presets).join(', ');
  const rows = Object.entries(params).map(([name, param]) => [
    `  ${name}`,
    `${describeRange(param)}; default ${JSON.stringify(param.default)}` +
      (name in whenAdded
        ? `, and ${JSON.stringify(whenAdded[name])} ${names ? 'with preset=Default' : 'when the window adds it'}`
        : ''),
  ]);
  return `${type}: ${description}\n\n${table(rows)}${names && `\n\nPresets: ${names}`}`;
}
