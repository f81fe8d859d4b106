// What a file in sections/ returns, and `npm run measure` turns into docs/quality.md.

export interface Plot {
  /** Becomes docs/plots/NAME.svg. */
  name: string;
  title: string;
  x: { label: string; min: number; max: number; scale?: 'linear' | 'log' };
  y: { label: string; min: number; max: number };
  series: { label: string; points: [number, number][] }[];
}

export interface Section {
  title: string;
  /** Markdown: how the figures were measured. */
  method: string;
  /** The first row holds the headings. */
  table: string[][];
  plots: Plot[];
}
