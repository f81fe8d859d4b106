import { effectParam, modulatorParam, sendParam } from './params.ts';
import type { Strip } from './types.ts';

/** A lane's name as we spell it. People also write `effects[0].params.frequency` and `sends[1].gainDb`. */
export function canonicalParam(
  {
    effects = [],
    sends = [],
    modulators = [],
  }: Partial<Pick<Strip, 'id' | 'effects' | 'sends' | 'modulators'>>,
  param: string,
): string {
  if (param.startsWith('instrument.params.')) return param.replace('.params', '');
  const [, list, bracketed, dotted, name] =
    /^(effects|sends|modulators)(?:\[(\d+)\]|\.(\d+))\.(?:params\.)?([^.]+)$/.exec(param) ?? [];
  if (!list) return param;
  const index = Number(bracketed ?? dotted);
  const ids =
    list === 'sends'
      ? sends.map(({ to }) => to)
      : (list === 'effects' ? effects : modulators).map(({ id }) => id);
  if (index >= ids.length || ids.includes(dotted)) return param;
  if (list === 'effects') return effectParam(ids[index], name);
  if (list === 'modulators') return modulatorParam(ids[index], name);
  return name === 'gainDb' ? sendParam(ids[index]) : param;
}
