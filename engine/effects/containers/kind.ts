// A container is an effect whose branches each hold a chain. Its parameters, such as `gain2Db`, are numbered by the
// branches' ids, so automation stays with a branch when others come and go.
import { WavedeskError } from '../../errors.ts';
import type { EffectContext, EffectDefinition, Processor } from '../definition.ts';
import { dryWetParam, numberParam, toggleParam } from '../parameters.ts';
import type { Param, ParamSpecs, ParamValues } from '../parameters.ts';

/** A branch as a file or a preset gives it. */
export interface GivenBranch<Effect> {
  id?: number;
  /** Where a band begins. The first has none. */
  fromHz?: number;
  gainDb?: number;
  mute?: boolean;
  solo?: boolean;
  effects?: Effect[];
}

export interface PresetEffect {
  type: string;
  params?: ParamValues;
}

export interface ContainerKind extends Pick<
  EffectDefinition,
  'type' | 'label' | 'description' | 'keywords' | 'widens'
> {
  readonly branchCount: { readonly min: number; readonly max: number; readonly default: number };
  /** False where the branches turn the phase, so that a blend with the dry signal would have notches. */
  readonly hasMix: boolean;
  readonly presets: Readonly<Record<string, readonly GivenBranch<PresetEffect>[]>>;
  branchLabel(index: number, count: number): string;
  /** What a branch has besides its level, by the name of the field. */
  edgeParam?(index: number): Param | undefined;
  /** Takes one branch's share from the container's input. Absent means that each gets all of it. */
  readonly split?: {
    create(ids: readonly number[], index: number, context: EffectContext): Processor;
    readonly memorySeconds: number;
  };
}

export const BRANCH_FIELDS = ['fromHz', 'gainDb', 'mute', 'solo'] as const;
export type BranchField = (typeof BRANCH_FIELDS)[number];

export const branchParams = (id: number): Record<BranchField, string> => ({
  fromHz: `from${id}Hz`,
  gainDb: `gain${id}Db`,
  mute: `mute${id}`,
  solo: `solo${id}`,
});

export const defaultBranchIds = ({ branchCount }: ContainerKind): number[] =>
  Array.from({ length: branchCount.default }, (_, index) => index + 1);

const LEVEL_PARAMS = {
  gainDb: numberParam({
    label: 'Level',
    description: "The branch's level after its effects.",
    unit: 'dB',
    min: -120,
    max: 24,
    default: 0,
  }),
  mute: toggleParam({ label: 'Mute', description: 'Silences the branch.', default: false }),
  solo: toggleParam({
    label: 'Solo',
    description: 'Silences the other branches, also in an export.',
    default: false,
  }),
};

function paramsFor(kind: ContainerKind, ids: readonly number[]): ParamSpecs {
  const ofBranches = ids.flatMap((id, index) => {
    const specs = { fromHz: kind.edgeParam?.(index), ...LEVEL_PARAMS };
    const group = kind.branchLabel(index, ids.length);
    return BRANCH_FIELDS.flatMap((field): [string, Param][] =>
      specs[field] ? [[branchParams(id)[field], { ...specs[field], group }]] : [],
    );
  });
  return { ...Object.fromEntries(ofBranches), ...(kind.hasMix && { mix: dryWetParam() }) };
}

/** What editors, automation and checks know of a container with these branches. The graph runs it from its parts. */
export function containerDefinition(kind: ContainerKind, ids: readonly number[]): EffectDefinition {
  const { type, label, description, keywords, widens } = kind;
  return {
    ...{ type, label, description, keywords, widens },
    family: 'Utility',
    params: paramsFor(kind, ids),
    presets: {},
    displayLength: ids.length,
    create() {
      throw new WavedeskError(`${type} holds other effects, so it works only in a session.`);
    },
  };
}
