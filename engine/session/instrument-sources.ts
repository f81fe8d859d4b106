// What a track's instrument plays from disk.
import { DRUM_BANK } from '../instruments/soundfont/presets.ts';
import type { NoteControl } from './notes/types.ts';
import type { EffectSlot, SampledRef, Track } from './types.ts';

const UNTREATED = { speed: 1, stretch: 1, reverse: false } as const;

export const sampleSource = (file: string): SampledRef => ({ file, ...UNTREATED, sampled: 'whole' });

/** One program of a `soundfont`. */
export function presetSource({ params }: EffectSlot, program = Number(params.program)): SampledRef {
  const bank = params.drums ? DRUM_BANK : Number(params.bank);
  return { file: String(params.file), ...UNTREATED, sampled: { bank, program } };
}

const programsByControls = new WeakMap<readonly NoteControl[], number[]>();

function programsIn(controls: readonly NoteControl[]): number[] {
  const programs =
    programsByControls.get(controls) ??
    controls.filter(({ type }) => type === 'program').map(({ value }) => value);
  programsByControls.set(controls, programs);
  return programs;
}

/** The programs that a `soundfont` has ready: its own, and those that its clips change to. */
export function programsOf({ instrument, noteClips }: Track): number[] {
  if (instrument?.type !== 'soundfont') return [];
  const changes = noteClips.flatMap(({ controls }) => programsIn(controls));
  return [...new Set([Number(instrument.params.program), ...changes])];
}

/** By the names under which the instrument's `prepare` reads them. */
export function sourcesOfInstrument(track: Track): [name: string, source: SampledRef][] {
  const { instrument } = track;
  if (!instrument) return [];
  return [
    ...programsOf(track).map((program): [string, SampledRef] => [
      `${program}`,
      presetSource(instrument, program),
    ]),
    ...(instrument.zones ?? []).map(({ file }): [string, SampledRef] => [file, sampleSource(file)]),
  ];
}
