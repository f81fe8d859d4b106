import type { FileAnalysis } from '../../engine/offline/analyze.ts';

export function formatLevel(level: number | null, unit: string, digits = 1): string {
  return `${level === null ? '-inf' : level.toFixed(digits).replace(/^-(?=[0.]+$)/, '')} ${unit}`;
}

/** The four figures that a delivery is judged by, as rows of a table. */
export function levelRows(
  figures: Pick<FileAnalysis, 'integratedLufs' | 'rangeLu' | 'truePeakDb' | 'samplePeakDb'>,
): string[][] {
  return [
    ['integrated loudness', formatLevel(figures.integratedLufs, 'LUFS')],
    ['loudness range', formatLevel(figures.rangeLu, 'LU')],
    ['true peak', formatLevel(figures.truePeakDb, 'dBTP', 2)],
    ['sample peak', formatLevel(figures.samplePeakDb, 'dBFS', 2)],
  ];
}
