// REAPER's items as clips. An item holds takes, of which one plays.
import { gainToDb } from '../../dsp/units.ts';
import type { FadeShape } from '../../session/types.ts';
import { joined, stretchesOf, withFades, type Warp } from '../clips.ts';
import { levelOf } from '../curves.ts';
import type { MediaFile } from '../media.ts';
import type { ForeignClip, Span } from '../project.ts';
import { find, findAll, numberIn, numbersOf, type Chunk } from './chunks.ts';
import type { EnvelopeContext } from './envelopes.ts';

export interface ItemContext extends EnvelopeContext {
  /** The files that were found, by their paths in the project. */
  readonly media: ReadonlyMap<string, MediaFile | undefined>;
}

/** Ours that is nearest to each of REAPER's seven. */
const FADES: readonly FadeShape[] = ['linear', 'equal-power', 'slow', 'fast', 'slow', 's-curve', 's-curve'];
/** REAPER plays mono at full level on both sides, where we play it with equal power. */
const MONO_MAKE_UP_DB = gainToDb(Math.SQRT2);
const FIRST_MONO_MODE = 3;
const LAST_MONO_MODE = 66;
const WHOLE_FILE = 1;
const REVERSED = 2;
const ROUNDING_SECONDS = 1e-4;

interface Source {
  readonly file: string;
  readonly reverse: boolean;
  /** The part of the file that the take calls its source, counted as a clip counts it. */
  readonly section: Span;
}

function sourceOf(source: Chunk | undefined, { media, report, place }: ItemContext): Source | undefined {
  const isSection = source?.words[0] === 'SECTION';
  const inner = isSection ? find(source.children, 'SOURCE') : source;
  const kind = inner?.words[0] ?? 'EMPTY';
  const file = find(inner?.children ?? [], 'FILE')?.words[0];
  if (!source || !file || /^(MIDI|RPP)/.test(kind)) {
    report.add(
      kind.startsWith('MIDI')
        ? 'Notes were left out'
        : `An item that plays no audio file (${kind.toLowerCase()}) was left out`,
      place,
    );
    return undefined;
  }
  const setting = numbersOf(source.children);
  const mode = isSection ? setting('MODE') : WHOLE_FILE;
  const seconds = media.get(file)?.seconds || Infinity;
  const reverse = (mode & REVERSED) !== 0;
  if (mode & WHOLE_FILE) return { file, reverse, section: { start: 0, end: seconds } };
  const length = setting('LENGTH');
  const start = reverse && seconds < Infinity ? seconds - setting('STARTPOS') - length : setting('STARTPOS');
  return { file, reverse, section: { start, end: start + length } };
}

/** Stretch markers pair a time in the take, at its play rate, with one in the source. */
function warpsOf(take: readonly Chunk[], start: number, rate: number): Warp[] {
  const markers = findAll(take, 'SM').flatMap((line) => {
    const starts = line.words.flatMap((_, index) =>
      index === 0 || line.words[index - 1] === '+' ? index : [],
    );
    return starts.map((index) => ({
      seconds: start + numberIn(line, index) / rate,
      sourceSeconds: numberIn(line, index + 1),
    }));
  });
  const first = markers.at(0) ?? { seconds: start, sourceSeconds: numbersOf(take)('SOFFS') };
  const beyond = ({ seconds, sourceSeconds }: Warp, step: number): Warp => ({
    seconds: seconds + step,
    sourceSeconds: sourceSeconds + step * rate,
  });
  return [beyond(first, -1), ...markers, beyond(markers.at(-1) ?? first, 1)];
}

function reportExtras(
  take: readonly Chunk[],
  pan: number,
  gain: number,
  { report, place }: ItemContext,
): void {
  const isUsed = ({ name, children }: Chunk): boolean =>
    name.endsWith('ENV') && numbersOf(children)('ACT') !== 0;
  const channelMode = numbersOf(take)('CHANMODE');
  if (take.some(isUsed)) report.add("A take's own envelope was left out", place);
  if (find(take, 'TAKEFX')) report.add("A take's own effects were left out", place);
  if (find(take, 'TKM')) report.add("A take's own markers were left out", place);
  if (pan !== 0) report.add("A take's own pan was left out", place);
  if (gain < 0) report.add("A take's inverted polarity was left out", place);
  if (channelMode > 0 && (channelMode < FIRST_MONO_MODE || channelMode > LAST_MONO_MODE))
    report.add('A take that swapped, summed or paired its channels now plays them as they are', place);
}

function clipsOfTake(item: readonly Chunk[], take: readonly Chunk[], context: ItemContext): ForeignClip[] {
  const source = sourceOf(find(take, 'SOURCE'), context);
  if (!source) return [];
  const [ofItem, ofTake] = [item, take].map(numbersOf);
  const { file, reverse, section } = source;
  const [pan, gain] =
    take === item
      ? [ofItem('VOLPAN', 1), ofItem('VOLPAN', 2, 1)]
      : [ofTake('TAKEVOLPAN'), ofTake('TAKEVOLPAN', 1, 1)];
  reportExtras(take, pan, gain, context);
  const channelMode = ofTake('CHANMODE');
  const channel =
    channelMode >= FIRST_MONO_MODE && channelMode <= LAST_MONO_MODE
      ? channelMode - FIRST_MONO_MODE
      : undefined;
  const channelCount = context.media.get(file)?.channelCount;
  const isMono = channel !== undefined || channelCount === 1;

  const span = { start: ofItem('POSITION'), end: ofItem('POSITION') + ofItem('LENGTH') };
  const sectionSeconds = section.end - section.start;
  const loops = ofItem('LOOP') !== 0 && sectionSeconds > 0 && sectionSeconds < Infinity;
  // A loop may be entered before its start, which is the same as one pass later.
  const lead = loops ? Math.max(0, Math.ceil(-ofTake('SOFFS') / sectionSeconds)) * sectionSeconds : 0;
  const warps = warpsOf(take, span.start, ofTake('PLAYRATE', 0, 1)).map((warp) => ({
    ...warp,
    sourceSeconds: warp.sourceSeconds + lead,
  }));
  const parts = stretchesOf(warps, span).map((stretch): ForeignClip => {
    const sectionEnd = stretch.start + (sectionSeconds - stretch.sourceStart) / stretch.pace;
    const overruns = stretch.end > sectionEnd + ROUNDING_SECONDS;
    return {
      ...stretch,
      file,
      reverse,
      channel: channelCount === 1 ? undefined : channel,
      name: find(take, 'NAME')?.words[0],
      end: overruns && !loops ? sectionEnd : stretch.end,
      sourceStart: section.start + (loops ? stretch.sourceStart % sectionSeconds : stretch.sourceStart),
      loop: overruns && loops ? section : undefined,
      keepsPitch: ofTake('PLAYRATE', 1, 1) !== 0,
      semitones: ofTake('PLAYRATE', 2),
      gainDb: levelOf(ofItem('VOLPAN', 0, 1) * gain * (isMono ? Math.SQRT2 : 1)),
      mute: ofItem('MUTE') !== 0,
    };
  });
  if (isMono)
    context.report.add(
      `Mono clips are ${MONO_MAKE_UP_DB.toFixed(0)} dB up, which makes them as loud as in REAPER`,
      context.place,
    );
  // The third number is the length of an automatic crossfade, which takes the place of the second.
  const fades = {
    fadeIn: Math.max(0, ofItem('FADEIN', 2)) || ofItem('FADEIN', 1),
    fadeOut: Math.max(0, ofItem('FADEOUT', 2)) || ofItem('FADEOUT', 1),
    fadeInShape: FADES[Math.floor(ofItem('FADEIN'))],
    fadeOutShape: FADES[Math.floor(ofItem('FADEOUT'))],
  };
  context.count(parts.length);
  return withFades(joined(parts), span, fades, context.report, context.place);
}

/** The first take's lines follow the item's own, and each further take begins with a line `TAKE`. */
export function readItem(
  { children }: Chunk,
  context: ItemContext,
): { heard: ForeignClip[]; spare: ForeignClip[] } {
  const takes: Chunk[][] = [[]];
  for (const line of children) {
    if (line.name === 'TAKE') takes.push([]);
    takes[takes.length - 1].push(line);
  }
  const [item] = takes;
  const active = takes.find(([first]) => first?.name === 'TAKE' && first.words.includes('SEL')) ?? item;
  const isHeard = (take: Chunk[]): boolean => take === active || numbersOf(item)('ALLTAKES') !== 0;
  const withSource = takes.filter((take) => takes.length === 1 || find(take, 'SOURCE'));
  const clipsOf = (list: Chunk[][]): ForeignClip[] =>
    list.flatMap((take) => clipsOfTake(item, take, context));
  return {
    heard: clipsOf(withSource.filter(isHeard)),
    spare: clipsOf(withSource.filter((take) => !isHeard(take))),
  };
}
