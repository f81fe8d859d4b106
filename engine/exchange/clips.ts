// Foreign clips: how warps and fades shape them, and what they become in a session.
import { MAX_SEMITONES } from '../dsp/stretch/limits.ts';
import { BEND_LIMITS, isSoundWarp } from '../session/bends/schema.ts';
import { tidyFrame } from '../session/bends/warp.ts';
import type { NewClip } from '../session/edits/types.ts';
import { STRIP_PARAMS } from '../session/params.ts';
import { LIMITS } from '../session/schema.ts';
import type { ForeignClip, Span, Stretch } from './project.ts';
import type { Report } from './report.ts';

/** Projects round their times. A pace that gains or loses less than this over a whole clip is no change of pace. */
const DRIFT_SECONDS = 1e-4;
const SPEED_RANGE = { min: 1 / 16, max: 16 };
const STRETCH_RANGE = { min: 1 / 16, max: 100 };
const SEMITONE_RANGE = { min: -MAX_SEMITONES, max: MAX_SEMITONES };

/** A moment of the timeline, and the moment of the file that is heard then. */
export interface Warp {
  readonly seconds: number;
  readonly sourceSeconds: number;
}

const paceBetween = (from: Warp, to: Warp): number =>
  (to.sourceSeconds - from.sourceSeconds) / (to.seconds - from.seconds);

/** The stretches of one pace within a window. Before the first warp and after the last, the pace holds. */
export function stretchesOf(warps: readonly Warp[], window: Span): Stretch[] {
  const corners = warps.slice(0, 1);
  for (let index = 1; index < warps.length; index++) {
    const [from, warp, next] = [corners[corners.length - 1], warps[index], warps.at(index + 1)];
    const onLine = next && from.sourceSeconds + paceBetween(from, next) * (warp.seconds - from.seconds);
    if (onLine === undefined || !(Math.abs(onLine - warp.sourceSeconds) < DRIFT_SECONDS)) corners.push(warp);
  }
  return corners.slice(1).flatMap((to, index) => {
    const from = corners[index];
    const pace = paceBetween(from, to);
    if (!(pace > 0 && pace < Infinity)) return [];
    const fileStart = from.seconds - from.sourceSeconds / pace;
    const start = Math.max(window.start, fileStart, index === 0 ? -Infinity : from.seconds);
    const end = Math.min(window.end, index === corners.length - 2 ? Infinity : to.seconds);
    return end > start ? { start, end, sourceStart: (start - fileStart) * pace, pace } : [];
  });
}

/** The parts of one clip as one again, if they run on from each other at paces that a clip can bend to. */
export function joined(parts: readonly ForeignClip[]): ForeignClip[] {
  const runsOn = ({ start, sourceStart, pace, loop, keepsPitch }: ForeignClip, index: number): boolean => {
    const before = parts[index - 1] ?? { start, end: start, sourceStart, pace };
    const reached = before.sourceStart + (before.end - before.start) * before.pace;
    const isInRange = pace <= SPEED_RANGE.max && (pace >= SPEED_RANGE.min || !keepsPitch);
    return (
      !loop && isInRange && Math.abs(start - before.end) + Math.abs(sourceStart - reached) < DRIFT_SECONDS
    );
  };
  if (parts.length < 2 || 2 * parts.length > BEND_LIMITS.points || !parts.every(runsOn)) return [...parts];
  return [{ ...parts[0], end: parts[parts.length - 1].end, pace: 1, stretches: parts }];
}

/** Up to the clip's start its file plays as it is, so its `offset` is that of the file. */
function bendsOf(
  { stretches, start, sourceStart, keepsPitch }: ForeignClip,
  sampleRate: number,
): Partial<NewClip> {
  if (!stretches) return {};
  const offset = Math.round(sourceStart * sampleRate);
  const atOf = (seconds: number): number => tidyFrame(offset + (seconds - start) * sampleRate);
  if (!keepsPitch) {
    const steps = stretches.flatMap((part) =>
      [part.start, part.end].map((at) => ({ at: atOf(at), speed: tidy(part.pace) })),
    );
    return { speedCurve: steps.sort((first, second) => first.at - second.at) };
  }
  const warp = [{ source: offset, at: offset }];
  for (const part of stretches) {
    const source = tidyFrame(
      offset + (part.sourceStart + (part.end - part.start) * part.pace - sourceStart) * sampleRate,
    );
    const [marker, last] = [{ source, at: atOf(part.end) }, warp[warp.length - 1]];
    if (isSoundWarp([{ source: source - last.source, at: marker.at - last.at }])) warp.push(marker);
  }
  return { warp: warp.filter(({ source }) => source > 0) };
}

type Fades = Pick<ForeignClip, 'fadeIn' | 'fadeOut' | 'fadeInShape' | 'fadeOutShape'>;

/** Gives the fades of a span to those of its parts that lie at its ends. */
export function withFades(
  parts: readonly ForeignClip[],
  span: Span,
  fades: Fades,
  report: Report,
  place: string,
): ForeignClip[] {
  const { fadeIn = 0, fadeOut = 0, fadeInShape, fadeOutShape } = fades;
  return parts.map((part) => {
    const rise = fadeIn - (part.start - span.start);
    const fall = fadeOut - (span.end - part.end);
    const isFirst = part.start - span.start < DRIFT_SECONDS;
    const isLast = span.end - part.end < DRIFT_SECONDS;
    if ((!isFirst && rise > DRIFT_SECONDS) || (!isLast && fall > DRIFT_SECONDS))
      report.add('A fade across several parts of a clip now lies on the outermost part', place);
    return {
      ...part,
      ...(isFirst && rise > (part.fadeIn ?? 0) && { fadeIn: rise, fadeInShape }),
      ...(isLast && fall > (part.fadeOut ?? 0) && { fadeOut: fall, fadeOutShape }),
    };
  });
}

const tidy = (value: number): number => Number(value.toPrecision(10));

/** Null for a clip that lies wholly before the start, or is shorter than a frame. */
export function sessionClip(
  clip: ForeignClip,
  sampleRate: number,
  report: Report,
  place: string,
): NewClip | null {
  const toFrames = (seconds: number): number => Math.min(LIMITS.frame, Math.round(seconds * sampleRate));
  if (toFrames(clip.start) < 0) report.add('Audio before the start of the timeline was left out', place);
  const start = Math.max(0, toFrames(clip.start));
  const length = toFrames(clip.end) - start;
  if (!(length > 0)) return null;
  const pace = Math.abs(clip.pace - 1) * (clip.end - clip.start) < DRIFT_SECONDS ? 1 : clip.pace;
  const inSource = (seconds: number): number => Math.max(0, toFrames(seconds / pace));
  const loop = clip.loop && { start: inSource(clip.loop.start), end: inSource(clip.loop.end) };
  const fadeOf = (seconds = 0): number => Math.min(length, toFrames(seconds));
  const speed = clip.keepsPitch ? 1 : report.within(tidy(pace), SPEED_RANGE, "A clip's speed", place);
  const stretch = clip.keepsPitch
    ? report.within(tidy(1 / pace), STRETCH_RANGE, "A clip's stretch", place)
    : 1;
  return {
    id: clip.id,
    name: report.shortened(clip.name ?? '', 256),
    file: clip.file,
    start,
    offset: inSource(clip.sourceStart + Math.max(0, -clip.start) * pace),
    length,
    gainDb: report.within(clip.gainDb ?? 0, STRIP_PARAMS.gainDb, 'A level', place),
    fadeIn: fadeOf(clip.fadeIn),
    fadeOut: fadeOf(clip.fadeOut),
    fadeInShape: clip.fadeInShape,
    fadeOutShape: clip.fadeOutShape,
    mute: clip.mute ?? false,
    channel: clip.channel,
    speed,
    stretch,
    stretchMode: stretch === 1 ? undefined : 'studio',
    semitones: report.within(tidy(clip.semitones ?? 0), SEMITONE_RANGE, 'A transposition', place),
    reverse: clip.reverse,
    loop: loop && loop.end > loop.start ? loop : null,
    ...bendsOf(clip, sampleRate),
  };
}
