import type { FrameRange } from '../../../engine/session/types.ts';
import type { SourceStatus } from '../../../engine/sources/types.ts';
import type { ThemeColors } from '../../controls/theme.svelte.ts';
import type { Pictures } from '../waveforms/pictures.ts';

/** All that one repaint needs, as plain values: reactive ones are too slow to read for every clip. */
export interface Scene {
  readonly context: CanvasRenderingContext2D;
  readonly colors: ThemeColors;
  readonly width: number;
  readonly height: number;
  readonly startFrame: number;
  readonly endFrame: number;
  readonly framesPerPixel: number;
  readonly scrollTop: number;
  readonly waveformZoom: number;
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

export function xOf(scene: Scene, frame: number): number {
  return (frame - scene.startFrame) / scene.framesPerPixel;
}

/** On a whole pixel, and never far outside the canvas, where it would lose precision. */
export function edgeOf(scene: Scene, frame: number): number {
  return Math.round(Math.min(scene.width + 8, Math.max(-8, xOf(scene, frame))));
}

export function fillSpan(scene: Scene, start: number, end: number, { top, height }: Band): void {
  const left = edgeOf(scene, start);
  scene.context.fillRect(left, top, Math.max(1, edgeOf(scene, end) - left), height);
}
