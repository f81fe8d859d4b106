// A zone's fields, as parameters that the usual controls can show.
import { clamp } from '../../engine/dsp/units.ts';
import { choiceParam, numberParam, toggleParam } from '../../engine/effects/parameters.ts';
import type { Param, ParamValue } from '../../engine/effects/parameters.ts';
import { isPad, loopOf, rangesOf, rootKeyOf } from '../../engine/instruments/sampler/zones.ts';
import type { SampleFacts, Zone } from '../../engine/instruments/sampler/zones.ts';
import { keyLabel } from './keys.ts';

export interface Sample extends SampleFacts {
  readonly frames: number;
}

export interface ZoneControl {
  readonly spec: Param;
  readonly value: ParamValue;
  change(value: ParamValue): Zone;
}

export type Edge = 'start' | 'end' | 'loopStart' | 'loopEnd';

/** The frames of a zone's ends, and of its loop's if it has one. */
export function edgesOf(
  zone: Zone,
  sample: Sample,
): Partial<Record<Edge, number>> & Record<'start' | 'end', number> {
  const loop = loopOf(zone, sample);
  const ends = { start: zone.start ?? 0, end: Math.min(zone.end ?? Infinity, sample.frames) };
  return loop ? { ...ends, loopStart: loop.start, loopEnd: Math.min(loop.end, ends.end) } : ends;
}

/** An edge stops at its neighbours. */
export function withEdge(zone: Zone, sample: Sample, edge: Edge, wanted: number): Zone {
  const { start, end, loopStart, loopEnd } = edgesOf(zone, sample);
  const within = (lowest: number, highest: number): number => clamp(Math.round(wanted), lowest, highest);
  const kept = loopStart === undefined && zone.loop ? { ...zone, loop: null } : zone;
  if (edge === 'start') return { ...kept, start: within(0, loopStart ?? end - 1) };
  if (edge === 'end') return { ...kept, end: within(loopEnd ?? start + 1, sample.frames) };
  const loop = { start: loopStart ?? start, end: loopEnd ?? end };
  if (edge === 'loopStart') return { ...zone, loop: { ...loop, start: within(start, loop.end - 1) } };
  return { ...zone, loop: { ...loop, end: within(loop.start + 1, end) } };
}

const KEY_OPTIONS = Array.from({ length: 128 }, (_, value) => ({
  value,
  label: `${keyLabel(value)} (${value})`,
}));
const ENDINGS = [
  { value: 'held', label: 'While held' },
  { value: 'loop', label: 'Looped' },
  { value: 'once', label: 'One shot' },
];

function withEnding(
  { loop: _loop, oneShot: _oneShot, ...plain }: Zone,
  sample: Sample,
  ending: ParamValue,
): Zone {
  if (ending === 'once') return { ...plain, oneShot: true };
  if (ending === 'held') return { ...plain, loop: null };
  const { start, end } = edgesOf(plain, sample);
  return loopOf(plain, sample) ? plain : { ...plain, loop: { start, end } };
}

export function controlsOf(zone: Zone, sample: Sample): Record<string, ZoneControl> {
  const { lowKey, highKey, lowVelocity, highVelocity, choke } = rangesOf(zone);
  const rootKey = rootKeyOf(zone, sample);
  const edges = edgesOf(zone, sample);
  const numeric = (spec: Param, value: number, change: (value: number) => Partial<Zone>): ZoneControl => ({
    spec,
    value,
    change: (next) => ({ ...zone, ...change(Number(next)) }),
  });
  const key = (label: string, description: string): Param =>
    choiceParam({ label, description, options: KEY_OPTIONS, default: 60 });
  const whole = (label: string, description: string, min: number, usual: number): Param =>
    numberParam({ label, description, min, max: 127, default: usual, integer: true });
  const either = (label: string, description: string, unit: 'st' | 'fraction'): Param =>
    numberParam({ label, description, unit, min: -1, max: 1, default: 0 });
  const seconds = sample.frames / sample.sampleRate;
  const time = (edge: Edge, label: string, description: string, usual: number): ZoneControl =>
    numeric(
      numberParam({ label, description, unit: 's', min: 0, max: seconds, default: usual }),
      (edges[edge] ?? 0) / sample.sampleRate,
      (value) => withEdge(zone, sample, edge, value * sample.sampleRate),
    );
  const keys: Record<string, ZoneControl> = isPad(zone)
    ? {
        key: numeric(key('Key', 'The key that plays the pad.'), lowKey, (next) => ({
          lowKey: next,
          highKey: next,
          rootKey: clamp(rootKey + next - lowKey, 0, 127),
        })),
      }
    : {
        lowKey: numeric(key('From', 'The lowest key that plays it.'), lowKey, (next) => ({
          lowKey: next,
          highKey: Math.max(next, highKey),
        })),
        highKey: numeric(key('To', 'The highest key that plays it.'), highKey, (next) => ({
          highKey: next,
          lowKey: Math.min(next, lowKey),
        })),
      };
  return {
    ...keys,
    rootKey: numeric(key('Root', 'The key at which it has its own pitch.'), rootKey, (next) => ({
      rootKey: next,
    })),
    ending: {
      spec: choiceParam({
        label: 'Plays',
        description: 'Until the note ends, round a loop until then, or once to its own end.',
        options: ENDINGS,
        default: 'held',
      }),
      value: zone.oneShot ? 'once' : edges.loopEnd === undefined ? 'held' : 'loop',
      change: (ending) => withEnding(zone, sample, ending),
    },
    gainDb: numeric(
      numberParam({
        label: 'Level',
        description: 'The level of the zone.',
        unit: 'dB',
        min: -60,
        max: 24,
        default: 0,
      }),
      zone.gainDb ?? 0,
      (gainDb) => ({ gainDb }),
    ),
    pan: numeric(either('Pan', 'From left to right.', 'fraction'), zone.pan ?? 0, (pan) => ({ pan })),
    tune: numeric(
      either('Tune', 'Up to a semitone each way. Root moves it further.', 'st'),
      (zone.cents ?? 0) / 100,
      (next) => ({ cents: 100 * next }),
    ),
    start: time('start', 'Start', 'Where in the file it begins.', 0),
    end: time('end', 'End', 'Where in the file it ends.', seconds),
    ...(edges.loopEnd !== undefined && {
      loopStart: time('loopStart', 'Loop from', 'Where the loop begins.', 0),
      loopEnd: time('loopEnd', 'Loop to', 'Where the loop ends.', seconds),
    }),
    lowVelocity: numeric(
      whole('Softest', 'The lowest velocity that plays it.', 1, 1),
      lowVelocity,
      (next) => ({ lowVelocity: Math.min(next, highVelocity) }),
    ),
    highVelocity: numeric(
      whole('Hardest', 'The highest velocity that plays it.', 1, 127),
      highVelocity,
      (next) => ({ highVelocity: Math.max(next, lowVelocity) }),
    ),
    choke: numeric(
      {
        ...whole('Choke', 'Zones with the same number cut each other off. 0 is none.', 0, 0),
        taper: 'square',
      } as Param,
      choke,
      (next) => ({ choke: next }),
    ),
    reverse: {
      spec: toggleParam({ label: 'Reverse', description: 'Plays it backwards.', default: false }),
      value: zone.reverse ?? false,
      change: (reverse) => ({ ...zone, reverse: reverse === true }),
    },
  };
}
