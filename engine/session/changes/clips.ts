// Changes of clips, told by what is heard where, since a cut or a split leaves clips with other ids.
import { clipName, sourceFrameAt } from '../clips.ts';
import { areEqual } from '../diff.ts';
import { inOrderOfStart } from '../parts.ts';
import { sourceKey } from '../sources.ts';
import type { Clip, FrameRange } from '../types.ts';
import type { PartChange } from './change.ts';
import { fieldChanges } from './parts.ts';
import { counted, lengthText, rangeText, signedDb, timeText } from './words.ts';

/** One thing that happened to a run of places is told once, if there are more than this. */
const MOST_PLACES = 3;
const PLACING = ['id', 'start', 'offset', 'length', 'gainDb', 'mute', 'crossfade'];
const FADES = ['fadeIn', 'fadeOut', 'fadeInBefore', 'fadeOutAfter', 'fadeInShape', 'fadeOutShape'];
/** A move may change a clip's fades too. */
const UNPLACED = Object.fromEntries(['id', 'start', 'crossfade', ...FADES].map((name) => [name, null]));

interface Swap extends FrameRange {
  readonly gone: Clip[];
  readonly made: Clip[];
}

/** A clip that has not been measured runs on. */
const endOf = ({ start, length }: Clip): number => (length === 0 ? Infinity : start + length);

function swapOf(gone: Clip[], made: Clip[]): Swap {
  const all = [...gone, ...made];
  const start = all.reduce((first, clip) => Math.min(first, clip.start), Infinity);
  return { gone, made, start, end: all.reduce((last, clip) => Math.max(last, endOf(clip)), 0) };
}

/** Clips that overlap belong to one change. */
function swapsOf(gone: readonly Clip[], made: readonly Clip[]): Swap[] {
  const isMade = new Set(made);
  const swaps: Swap[] = [];
  for (const clip of inOrderOfStart([...gone, ...made])) {
    if (clip.start >= (swaps.at(-1)?.end ?? 0)) swaps.push({ gone: [], made: [], start: clip.start, end: 0 });
    const swap = swaps[swaps.length - 1];
    (isMade.has(clip) ? swap.made : swap.gone).push(clip);
    swap.end = Math.max(swap.end, endOf(clip));
  }
  return swaps;
}

/** What differs at one frame, or '' if the same audio is heard at the same level. */
function differenceAt({ gone, made }: Swap, frame: number): string {
  const [was, is] = [gone, made].map((clips) =>
    clips.filter((clip) => clip.start <= frame && frame < endOf(clip)),
  );
  const namesOf = (clips: Clip[]): string =>
    [...new Set(clips.map((clip) => `“${clipName(clip)}”`))].join(' and ');
  if (was.length === 0 || is.length === 0)
    return was.length === is.length ? '' : is.length === 0 ? `${namesOf(was)} cut` : `${namesOf(is)} added`;
  const audioOf = (clips: Clip[]): string[] =>
    [...new Set(clips.map((clip) => `${sourceKey(clip)} ${sourceFrameAt(clip, frame - clip.start)}`))].sort();
  if (!areEqual(audioOf(was), audioOf(is))) {
    const [ours] = fieldChanges(was[0], is[0], [...PLACING, ...FADES, 'name', 'effects']);
    if (was[0].file !== is[0].file) return `${namesOf(was)} replaced by ${namesOf(is)}`;
    return ours ? `${namesOf(is)} ${ours.text}` : `another part of ${namesOf(is)}`;
  }
  const [before, after] = [was[0], is[0]];
  const others = fieldChanges(before, after, [...PLACING, ...FADES], {
    effects: () => "the clip's effects changed",
    name: () => `renamed “${clipName(after)}”`,
  });
  return [
    ...(before.mute === after.mute ? [] : [after.mute ? 'muted' : 'unmuted']),
    ...(before.gainDb === after.gainDb ? [] : [signedDb(after.gainDb - before.gainDb)]),
    ...others.map(({ text }) => text),
  ].join(', ');
}

function describe(swap: Swap, sampleRate: number): { text: string; range: FrameRange } {
  const { gone, made } = swap;
  const edges = [...new Set([...gone, ...made].flatMap((clip) => [clip.start, endOf(clip)]))];
  edges.sort((one, other) => one - other);
  const runs: (FrameRange & { words: string })[] = [];
  for (const [index, end] of edges.slice(1).entries()) {
    const [start, last] = [edges[index], runs.at(-1)];
    const words = differenceAt(swap, start);
    if (last?.end === start && last.words === words) last.end = end;
    else if (words !== '') runs.push({ start, end, words });
  }
  if (runs.length === 0) {
    const cuts = made.filter(({ start }) => !gone.some((clip) => clip.start === start));
    const places =
      cuts.length > MOST_PLACES
        ? counted(cuts.length, 'place')
        : cuts.map(({ start }) => timeText(start, sampleRate)).join(', ');
    const what = made.length < gone.length ? 'joined' : 'fades changed';
    return { range: swap, text: cuts.length > 0 ? `split at ${places}` : what + rangeText(swap, sampleRate) };
  }
  const range = { start: runs[0].start, end: runs[runs.length - 1].end };
  const texts = [...new Set(runs.map(({ words }) => words))].flatMap((words) => {
    const alike = runs.filter((run) => run.words === words);
    if (alike.length <= MOST_PLACES) return alike.map((run) => words + rangeText(run, sampleRate));
    const span = { start: alike[0].start, end: alike[alike.length - 1].end };
    return `${words} in ${alike.length} places${rangeText(span, sampleRate)}`;
  });
  return { range, text: texts.join('; ') };
}

function changeOf(
  { gone, made }: Swap,
  { text, range }: { text: string; range: FrameRange },
): PartChange<Clip[]> {
  const ids = new Set(made.map(({ id }) => id));
  return {
    text,
    range: { start: range.start, end: range.end },
    takeBack: (later) => inOrderOfStart([...later.filter(({ id }) => !ids.has(id)), ...gone]),
  };
}

export function clipChanges(
  before: readonly Clip[],
  after: readonly Clip[],
  sampleRate: number,
): PartChange<Clip[]>[] {
  if (before === after) return [];
  // A file that is written by hand numbers its clips by their place, so ids say nothing.
  const contentOf = (clip: Clip): string => JSON.stringify({ ...clip, ...UNPLACED });
  const gone = new Map<string, Clip[]>();
  for (const clip of before) if (!gone.get(contentOf(clip))?.push(clip)) gone.set(contentOf(clip), [clip]);
  const take = (clip: Clip, isMatch: (other: Clip) => boolean): Clip | undefined => {
    const alike = gone.get(contentOf(clip)) ?? [];
    const index = alike.findIndex(isMatch);
    return index < 0 ? undefined : alike.splice(index, 1)[0];
  };
  const moves = new Map<number, [Clip[], Clip[]]>();
  const made = after
    .filter((clip) => !take(clip, (other) => areEqual({ ...other, id: clip.id }, clip)))
    .filter((clip) => {
      const origin =
        take(clip, ({ id, start }) => id === clip.id && start !== clip.start) ??
        take(clip, ({ start }) => start !== clip.start);
      if (!origin) return true;
      const [from, to] = moves.get(clip.start - origin.start) ?? [[], []];
      moves.set(clip.start - origin.start, [from, to]);
      from.push(origin);
      to.push(clip);
      return false;
    });
  const changes = [
    ...swapsOf([...gone.values()].flat(), made).map((swap) => changeOf(swap, describe(swap, sampleRate))),
    ...[...moves].map(([byFrames, [from, to]]) => {
      const what = to.length === 1 ? `“${clipName(to[0])}”` : counted(to.length, 'clip');
      const how = `${lengthText(Math.abs(byFrames), sampleRate)} ${byFrames < 0 ? 'earlier' : 'later'}`;
      const swap = swapOf(from, to);
      return changeOf(swap, {
        range: swap,
        text: `${what} moved ${how}, to ${timeText(to[0].start, sampleRate)}`,
      });
    }),
  ];
  return changes.sort((one, other) => (one.range?.start ?? 0) - (other.range?.start ?? 0));
}
