import type { ParamValues } from '../../effects/parameters.ts';
import type { AutomationPoint, Clip, EffectSlot, FrameRange, Marker, Metronome } from '../types.ts';
import type { MidiBinding, ParamRef, Send, SourceRef, SwitchedRange, Tempo, Track } from '../types.ts';

/** A clip to add. It always gets a new id. */
export type NewClip = Pick<Clip, 'file'> & Partial<Clip>;
export type NewEffect = Pick<EffectSlot, 'type'> & Partial<EffectSlot>;
export type NewPoint = Omit<AutomationPoint, 'curve'> & { curve?: number };

/** Fields that the target lacks, such as `armed` on a bus, are refused. */
export type StripChanges = Partial<
  Omit<Track, 'id' | 'clips' | 'takes' | 'effects' | 'sends' | 'automation'>
>;
export type ClipChanges = Partial<Omit<Clip, 'id' | keyof SourceRef>>;

/** Every change to a session. `strip` is the id of a track, a bus, the master or, where it applies, a VCA. */
export type Edit =
  /** Several edits as one undo step. */
  | { type: 'batch'; label: string; edits: Edit[] }
  /** A name that is taken gets a number. */
  | {
      type: 'addTrack';
      name: string;
      index?: number;
      settings?: StripChanges;
      clips?: NewClip[];
      effects?: NewEffect[];
    }
  /** `members` are routed into the new bus. */
  | { type: 'addBus'; name: string; members?: string[]; effects?: NewEffect[] }
  | { type: 'addVca'; name: string; members?: string[] }
  | { type: 'removeStrips'; strips: string[] }
  /** `index` is its place among its own kind afterwards. */
  | { type: 'moveStrip'; strip: string; index: number }
  | { type: 'duplicateTrack'; track: string }
  | { type: 'setStrip'; strip: string; changes: StripChanges }
  /** Anything that can be automated. A switch is on from 0.5. */
  | ({ type: 'setParam'; value: number } & ParamRef)
  /** Adds the send if it is missing. */
  | ({ type: 'setSend'; strip: string; to: string } & Partial<Send>)
  | { type: 'removeSend'; strip: string; to: string }
  | { type: 'addEffect'; strip: string; effect: NewEffect; index?: number }
  | { type: 'removeEffect'; strip: string; effect: string }
  /** `index` is its place in the chain afterwards. */
  | { type: 'moveEffect'; strip: string; effect: string; toStrip: string; index: number; copy?: boolean }
  /** With `preset`, the name that the history shows, parameters that are not given return to their defaults. */
  | {
      type: 'setEffect';
      strip: string;
      effect: string;
      params?: ParamValues;
      preset?: string;
      bypass?: boolean;
      sidechain?: string | null;
    }
  | { type: 'setChain'; strip: string; effects: NewEffect[] }
  | { type: 'addClips'; track: string; clips: NewClip[] }
  /** The move stops at frame 0 and at the first and last track, so the clips keep their formation. */
  | {
      type: 'moveClips';
      clips: string[];
      byFrames: number;
      byTracks?: number;
      copy?: boolean;
      withAutomation?: boolean;
    }
  /** The sender keeps an end within its source; past it a clip is silent. */
  | { type: 'trimClips'; clips: string[]; edge: 'start' | 'end'; byFrames: number }
  /** Positive moves the audio later under clips that stay put. */
  | { type: 'slipClips'; clips: string[]; byFrames: number }
  | { type: 'splitClips'; clips: string[]; at: number }
  /** Heals neighbours that continue one source. Other clips join by a bounce. */
  | { type: 'joinClips'; clips: string[] }
  | { type: 'removeClips'; clips: string[]; ripple?: boolean; withAutomation?: boolean }
  | ({ type: 'removeRange'; tracks: string[]; ripple?: boolean; withAutomation?: boolean } & FrameRange)
  | { type: 'setClips'; clips: string[]; changes: ClipChanges }
  /** Each clip keeps its start and its stretch of the file, so its length changes. */
  | { type: 'retimeClips'; clips: string[]; speed?: number; stretch?: number }
  | { type: 'reverseClip'; clip: string; sourceFrames: number }
  /**
   * Recorded passes, oldest first, each covering the ones before. What they cover is kept in take lanes.
   * `spare` passes go into lanes alone, and change nothing that is heard.
   */
  | { type: 'addTakes'; track: string; takes: NewClip[]; spare?: boolean }
  | ({ type: 'compTake'; track: string; take: string } & FrameRange)
  | { type: 'removeTake'; track: string; take: string }
  /** Adds the lane if it is missing. With `range`, only the points within it are replaced. */
  | ({ type: 'setAutomation'; points: NewPoint[]; range?: FrameRange } & ParamRef)
  | ({ type: 'removeAutomation' } & ParamRef)
  | { type: 'addMarker'; at: number; name?: string; length?: number }
  | { type: 'setMarker'; marker: string; changes: Partial<Omit<Marker, 'id'>> }
  | { type: 'removeMarker'; marker: string }
  | { type: 'setTempo'; changes: Partial<Tempo> }
  | { type: 'setLoop'; changes: Partial<SwitchedRange> }
  | { type: 'setPunch'; changes: Partial<SwitchedRange> }
  | { type: 'setMetronome'; changes: Partial<Metronome> }
  | { type: 'setTags'; tags: Record<string, string> }
  /** Every position is rescaled, so that nothing moves in time. */
  | { type: 'setSampleRate'; sampleRate: number }
  /** Points everything that uses one file at another. */
  | { type: 'relink'; from: string; to: string }
  | ({ type: 'bindMidi' } & MidiBinding)
  | ({ type: 'unbindMidi' } & ParamRef);

export type EditOf<Type extends Edit['type']> = Extract<Edit, { type: Type }>;
