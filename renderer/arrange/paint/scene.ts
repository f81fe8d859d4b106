import type { NewNoteClip } from '../../../engine/session/notes/types.ts';
import type { FrameRange } from '../../../engine/session/types.ts';
import type { SourceStatus } from '../../../engine/sources/types.ts';
import type { TempoMap, Timing } from '../../../engine/tempo/tempo-map.ts';
import type { ThemeColors } from '../../controls/theme.svelte.ts';
import type { PointRef } from '../interaction.svelte.ts';
import type { Pictures } from '../waveforms/pictures.ts';

/** A canvas and what part of the session it shows, as plain values: reactive ones are too slow to read for every clip. */
export interface View {
  readonly context: CanvasRenderingContext2D;
  readonly colors: ThemeColors;
  readonly width: number;
  readonly height: number;
  readonly startFrame: number;
  readonly endFrame: number;
  readonly framesPerPixel: number;
  readonly scrollTop: number;
  readonly density: number;
}

/** And all else that a row's picture needs. */
export interface Scene extends View {
  readonly timing: Timing;
  readonly tempo: TempoMap;
  /** What is being recorded on each note track, by its id. */
  readonly growingNotes: Readonly<Record<string, NewNoteClip>>;
  readonly waveformZoom: number;
  /** The ids of the tracks that are not heard. */
  readonly silenced: ReadonlySet<string>;
  readonly point: PointRef | null;
  readonly sources: Readonly<Record<string, SourceStatus>>;
  readonly pictures: Pictures;
  readonly selectedClips: ReadonlySet<string>;
  readonly hoveredClip: string | null;
  /** The punch range, while it is on. */
  readonly punch: FrameRange | null;
}

/** A band of the canvas. */
export interface Band {
  readonly top: number;
  readonly height: number;
}

export function xOf(view: View, frame: number): number {
  return (frame - view.startFrame) / view.framesPerPixel;
}

/** On a whole pixel of the screen, which may be denser than the page's. */
export function pixelAt(view: View, frame: number): number {
  return Math.round(xOf(view, frame) * view.density) / view.density;
}

/** On a whole pixel, and never far outside the canvas, where it would lose precision. */
export function edgeOf(view: View, frame: number): number {
  return Math.round(Math.min(view.width + 8, Math.max(-8, xOf(view, frame))));
}

export function fillSpan(view: View, start: number, end: number, { top, height }: Band): void {
  const left = edgeOf(view, start);
  view.context.fillRect(left, top, Math.max(1, edgeOf(view, end) - left), height);
}
