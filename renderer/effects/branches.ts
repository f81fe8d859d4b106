import { branchParams } from '../../engine/effects/containers/kind.ts';
import { definitionOf } from '../../engine/effects/registry.ts';
import { TRACK_COLORS } from '../../engine/session/queries.ts';
import type { Branch, EffectSlot } from '../../engine/session/types.ts';

export const branchLabel = (container: EffectSlot, { id }: Branch): string =>
  definitionOf(container).params[branchParams(id).gainDb].group ?? '';

export const branchColor = ({ branches = [] }: EffectSlot, branch: Branch): string =>
  TRACK_COLORS[Math.max(0, branches.indexOf(branch)) % TRACK_COLORS.length];

/** Where a new band goes: in the middle of the one that spans most octaves. */
export function roomForBand({ branches = [], params }: EffectSlot): { index: number; fromHz: number } {
  const edges = [40, ...branches.slice(1).map(({ id }) => Number(params[branchParams(id).fromHz])), 16_000];
  const widths = branches.map((_, index) => edges[index + 1] / edges[index]);
  const index = widths.indexOf(Math.max(...widths));
  return { index: index + 1, fromHz: Number(Math.sqrt(edges[index] * edges[index + 1]).toPrecision(2)) };
}
