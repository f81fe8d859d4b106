import type { ThemeColors } from '../../controls/theme.svelte.ts';

/** The shades of one track's colour. */
export interface Inks {
  readonly title: string;
  readonly selectedTitle: string;
  readonly text: string;
  readonly selectedText: string;
  /** Translucent, so that the grid and overlapping clips show through. */
  readonly body: string;
  readonly selectedBody: string;
  readonly wave: string;
}

const SILENT_GREY = '#7d8590';

const channelsOf = (color: string): number[] => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));

function blend(from: string, to: string, amount: number): string {
  const target = channelsOf(to);
  return `rgb(${channelsOf(from).map((value, index) => Math.round(value + (target[index] - value) * amount))})`;
}

function isLight(color: string): boolean {
  const [red, green, blue] = channelsOf(color);
  return 0.3 * red + 0.59 * green + 0.11 * blue > 115;
}

const known = new Map<string, Inks>();

/** `color` is `#rrggbb`, or null for what is not heard. */
export function inksFor(color: string | null, colors: ThemeColors): Inks {
  const { text } = colors;
  const base = color ?? SILENT_GREY;
  let inks = known.get(base + text);
  if (!inks) {
    inks = {
      title: blend(base, colors['surface-1'], isLight(text) ? 0.58 : 0.4),
      selectedTitle: base,
      text,
      selectedText: isLight(base) ? '#101216' : '#ffffff',
      body: `${base}26`,
      selectedBody: `${base}4d`,
      wave: color === null ? base : blend(base, text, isLight(text) ? 0 : 0.35),
    };
    known.set(base + text, inks);
  }
  return inks;
}
