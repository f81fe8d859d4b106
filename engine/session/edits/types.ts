import type { GivenBranch } from '../../effects/containers/kind.ts';
import type { AutomationPoint, Clip, EffectSlot, Modulator, SourceRef, Track } from '../types.ts';
import type { EDITS } from './registry.ts';

/** A clip to add. It always gets a new id. */
export type NewClip = Pick<Clip, 'file'> & Partial<Omit<Clip, 'effects'>> & { effects?: NewEffect[] };
export interface NewEffect extends Partial<Omit<EffectSlot, 'branches'>> {
  type: string;
  branches?: NewBranch[];
}
export type NewInstrument = Omit<NewEffect, 'id' | 'sidechain' | 'branches'> &
  Pick<EffectSlot, 'zones'> & { file?: string };
export type NewBranch = GivenBranch<NewEffect>;
export type NewModulator = Pick<Modulator, 'type'> & Partial<Modulator>;
export type NewPoint = Omit<AutomationPoint, 'curve'> & { curve?: number };

/** Fields that the target lacks, such as `armed` on a bus, are refused. */
export type StripChanges = Partial<
  Omit<
    Track,
    | 'id'
    | 'clips'
    | 'takes'
    | 'instrument'
    | 'noteClips'
    | 'noteTakes'
    | 'effects'
    | 'sends'
    | 'modulators'
    | 'variedRanges'
    | 'variations'
    | 'automation'
    | 'folder'
    | 'folded'
  >
>;
export type ClipChanges = Partial<Omit<Clip, 'id' | 'effects' | 'bpm' | keyof SourceRef>>;

/** Several edits as one undo step. */
export type Batch = { type: 'batch'; label: string; edits: Edit[] };

type Definitions = typeof EDITS;

/** Every change to a session. `strip` is the id of a track, a bus, the master or, where it applies, a VCA. */
export type Edit =
  | Batch
  | {
      [Type in keyof Definitions]: { type: Type } & ReturnType<Definitions[Type]['parse']>;
    }[keyof Definitions];

export type EditOf<Type extends Edit['type']> = Extract<Edit, { type: Type }>;
