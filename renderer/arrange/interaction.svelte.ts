import type { SpeedPoint } from '../../engine/session/bends/types.ts';
import type { FrameRange, ParamRef } from '../../engine/session/types.ts';
import type { Band } from './paint/scene.ts';

export interface PointRef extends ParamRef {
  readonly index: number;
}

/** A stretch of time over a band of rows, whose edges are in pixels from the top of the first row. */
export interface Area extends FrameRange {
  readonly top: number;
  readonly bottom: number;
}

/** A rectangle in the spectrograms of some tracks. */
export interface Patch extends FrameRange {
  readonly tracks: readonly string[];
  readonly lowHz: number;
  readonly highHz: number;
}

/** What the timeline shows of a gesture, or of the pointer, that is no part of the session. */
class Interaction {
  isDragging = $state(false);
  hoveredClip = $state<string | null>(null);
  /** What can be done where the pointer is. */
  hint = $state('');
  /** The automation point that keys act on. */
  point = $state.raw<PointRef | null>(null);
  marquee = $state.raw<Area | null>(null);
  patch = $state.raw<Patch | null>(null);
  /** A clip's speed curve as a drag would leave it. */
  speedDraft = $state.raw<(FrameRange & { body: Band; points: SpeedPoint[] }) | null>(null);
  /** The frame that a drag has snapped to. */
  snapFrame = $state<number | null>(null);
  /** A figure beside the pointer, in the window's coordinates. */
  readout = $state.raw<{ text: string; x: number; y: number } | null>(null);
  /** The strip whose name is being typed. */
  renaming = $state<string | null>(null);
}

export const interaction = new Interaction();
