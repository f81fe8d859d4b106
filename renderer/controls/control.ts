import type { Bounds } from '../../engine/modulators/modulated-value.ts';
import type { ParamRef, VariedRange } from '../../engine/session/types.ts';
import type { Scale } from './scales.ts';

/** A number that a knob or fader moves. A gesture is any number of previews, then a commit or a cancel. */
export interface Control {
  /** For screen readers; it names the strip or effect too. */
  readonly label: string;
  readonly description?: string;
  readonly scale: Scale;
  readonly value: number;
  readonly isAutomated?: boolean;
  /** What it moves, if a modulator can move that too. */
  readonly target?: ParamRef;
  /** How far modulators can take it, and where they have it now. Null while none moves it. */
  readonly modulatedRange?: Bounds | null;
  readonly modulatedValue?: number | null;
  /** The range that is marked on it for variations. */
  readonly variedRange?: VariedRange;
  /** Holding it still is a gesture too, because automation records that. */
  readonly recordsTouch?: boolean;
  /** The next MIDI controller to move will be bound to it. */
  readonly isLearning?: boolean;
  /** With `isAlone`, the controls that would move with it stay. */
  preview(value: number, isAlone?: boolean): void;
  commit(value: number): void;
  cancel(): void;
  showMenu?(event: MouseEvent): void;
}
