// Drawing that the effects' displays, the probe and the master's analyser share.
import { clamp } from '../../engine/dsp/units.ts';
import { SPECTRUM_BINS, SPECTRUM_HIGH_HZ, SPECTRUM_LOW_HZ } from '../../engine/session/meters.ts';
import type { Surface } from './canvas.ts';
import { formatValue } from './format.ts';
import { theme } from './theme.svelte.ts';

const TIME_LABEL_PIXELS = 52;
/** A narrower spectrum has room only for the decades. */
export const FINE_GRID_PIXELS = 140;
const SPAN = Math.log(SPECTRUM_HIGH_HZ / SPECTRUM_LOW_HZ);

/** Where a frequency lies on a spectrum's axis, from 0 to 1. */
export const frequencyPosition = (frequencyHz: number): number =>
  Math.log(frequencyHz / SPECTRUM_LOW_HZ) / SPAN;
export const frequencyAt = (position: number): number => SPECTRUM_LOW_HZ * Math.exp(position * SPAN);

export function drawLabel(
  { context }: Surface,
  text: string,
  x: number,
  y: number,
  align: CanvasTextAlign = 'left',
  color = theme.colors['text-muted'],
): void {
  context.font = `10px ${theme.colors.font}`;
  context.fillStyle = color;
  context.textAlign = align;
  context.textBaseline = 'middle';
  context.fillText(text, x, y);
}

/** A grid line across the surface, at a height for `row` and at a distance from the left for `column`. */
export function drawRule(
  { context, width, height }: Surface,
  kind: 'row' | 'column',
  at: number,
  isStrong = false,
): void {
  context.fillStyle = theme.colors[isStrong ? 'line-strong' : 'line'];
  if (kind === 'row') context.fillRect(0, Math.round(at), width, 1);
  else context.fillRect(Math.round(at), 0, 1, height);
}

export function drawFrequencyGrid(surface: Surface, hasLabels = true): void {
  for (const frequencyHz of [50, 100, 200, 500, 1000, 2000, 5000, 10_000]) {
    const x = frequencyPosition(frequencyHz) * surface.width;
    const isDecade = Number.isInteger(Math.log10(frequencyHz));
    if (isDecade || surface.width >= FINE_GRID_PIXELS) drawRule(surface, 'column', x);
    if (hasLabels && isDecade) {
      const text = frequencyHz < 1000 ? String(frequencyHz) : `${frequencyHz / 1000}k`;
      drawLabel(surface, text, Math.min(x, surface.width - 11), surface.height - 7, 'center');
    }
  }
}

/** Rules and labels for `seconds` across the surface, at a round spacing. */
export function drawTimeGrid(surface: Surface, seconds: number): void {
  const least = (seconds * TIME_LABEL_PIXELS) / surface.width;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  for (let time = step; time < seconds; time += step) {
    const x = (time / seconds) * surface.width;
    drawRule(surface, 'column', x);
    if (x < surface.width - TIME_LABEL_PIXELS / 3)
      drawLabel(surface, formatValue(time, 's'), x, surface.height - 7, 'center');
  }
}

export interface CurveStyle {
  readonly color: string;
  readonly lineWidth?: number;
  /** Shades the area between the curve and this height. */
  readonly fillTo?: number;
  /** The part of the width to draw, each from 0 to 1. */
  readonly from?: number;
  readonly to?: number;
}

/** `heightAt` takes a place across the surface, from 0 to 1, and gives pixels from the top. */
export function drawCurve(surface: Surface, heightAt: (position: number) => number, style: CurveStyle): void {
  const { context, width, height } = surface;
  const { color, lineWidth = 1.5, fillTo, from = 0, to = 1 } = style;
  const steps = Math.max(1, Math.ceil((to - from) * width * devicePixelRatio));
  context.beginPath();
  for (let step = 0; step <= steps; step++) {
    const position = from + ((to - from) * step) / steps;
    context.lineTo(position * width, clamp(heightAt(position), -4, height + 4));
  }
  context.strokeStyle = context.fillStyle = color;
  context.lineWidth = lineWidth;
  context.lineJoin = context.lineCap = 'round';
  if (lineWidth > 0) context.stroke();
  if (fillTo === undefined) return;
  context.lineTo(to * width, fillTo);
  context.lineTo(from * width, fillTo);
  context.globalAlpha = 0.18;
  context.fill();
  context.globalAlpha = 1;
}

export function drawDot({ context }: Surface, x: number, y: number, color: string): void {
  context.beginPath();
  context.arc(x, y, 3.5, 0, 2 * Math.PI);
  context.fillStyle = color;
  context.fill();
}

export const SPECTRUM_FLOOR_DB = -96;
const FALL_DB_PER_SECOND = 60;

/** A live spectrum that rises at once and falls slowly enough to be read. */
export class SpectrumTrace {
  readonly #latest = new Float32Array(SPECTRUM_BINS).fill(SPECTRUM_FLOOR_DB);
  readonly #shown = this.#latest.slice();
  #drawnAt = 0;

  take(spectrumDb: Float32Array | null): void {
    for (let bin = 0; bin < SPECTRUM_BINS; bin++)
      this.#latest[bin] = Math.max(spectrumDb?.[bin] ?? -Infinity, SPECTRUM_FLOOR_DB);
  }

  /** From 0 dBFS at the top. Returns whether it is still falling, and so wants drawing again. */
  draw(surface: Surface, color: string, lineWidth = 1, isFilled = true): boolean {
    const now = performance.now();
    const fallDb = (FALL_DB_PER_SECOND * (now - this.#drawnAt)) / 1000;
    this.#drawnAt = now;
    const shown = this.#shown;
    for (let bin = 0; bin < SPECTRUM_BINS; bin++)
      shown[bin] = Math.max(this.#latest[bin], shown[bin] - fallDb);
    const heightAt = (position: number): number => {
      const exact = position * (SPECTRUM_BINS - 1);
      const bin = Math.min(Math.floor(exact), SPECTRUM_BINS - 2);
      const db = shown[bin] + (shown[bin + 1] - shown[bin]) * (exact - bin);
      return (db / SPECTRUM_FLOOR_DB) * (surface.height + 2);
    };
    drawCurve(surface, heightAt, { color, lineWidth, fillTo: isFilled ? surface.height : undefined });
    return shown.some((db, bin) => db > this.#latest[bin]);
  }
}
