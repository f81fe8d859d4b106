import { effectParam, sendParam } from './params.ts';
import type { Strip } from './types.ts';

/** A lane's name as we spell it. People also write `effects[0].params.frequency` and `sends[1].gainDb`. */
export function canonicalParam(
  { effects = [], sends = [] }: Partial<Pick<Strip, 'id' | 'effects' | 'sends'>>,
  param: string,
): string {
  const [, list, bracketed, dotted, name] =
    /^(effects|sends)(?:\[(\d+)\]|\.(\d+))\.(?:params\.)?(\w+)$/.exec(param) ?? [];
  if (!list) return param;
  const index = Number(bracketed ?? dotted);
  const ids = list === 'effects' ? effects.map(({ id }) => id) : sends.map(({ to }) => to);
  if (index >= ids.length || ids.includes(dotted)) return param;
  if (list === 'effects') return effectParam(ids[index], name);
  return name === 'gainDb' ? sendParam(ids[index]) : param;
}
