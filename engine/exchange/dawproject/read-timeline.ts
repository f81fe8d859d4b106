// A project's <Arrangement>. Clips hold timelines that hold clips, each with its own time; here they become flat.
import { STRIP_PARAMS } from '../../session/params.ts';
import { joined, stretchesOf, withFades, type Warp } from '../clips.ts';
import { levelOf } from '../curves.ts';
import { checkTree } from '../limits.ts';
import { unfoldingCounter, type ForeignClip, type ForeignProject, type Span } from '../project.ts';
import type { Report } from '../report.ts';
import { child, childrenOf, flagAt, numberAt, type XmlElement } from '../xml.ts';
import { ownId } from './names.ts';
import { readPoints } from './parameters.ts';
import type { Mixer } from './read-mixer.ts';
import { NoteReader, isControlLane, notePartsOf, type NotePlace } from './read-notes.ts';
import type { Clock } from './tempo.ts';

/** Where a timeline is heard. */
interface Place extends NotePlace {
  readonly depth: number;
}

const ALL_TIME = { start: -Infinity, end: Infinity };
/** What programs call a change of pace that takes the pitch with it. */
const REPITCHING = /repitch|resampl|tape|speed/i;
const ROUNDING_SECONDS = 1e-6;

const overlapOf = (first: Span, second: Span): Span => ({
  start: Math.max(first.start, second.start),
  end: Math.min(first.end, second.end),
});

const nameOf = ({ channel }: Place): string => channel?.name ?? 'no track';

export class TimelineReader {
  readonly markers: ForeignProject['markers'][number][] = [];
  readonly #mixer: Mixer;
  readonly #report: Report;
  readonly #elementsById: ReadonlyMap<string | undefined, XmlElement>;
  readonly #count = unfoldingCounter();
  readonly #notes: NoteReader;

  constructor(mixer: Mixer, elementsById: ReadonlyMap<string | undefined, XmlElement>, report: Report) {
    this.#mixer = mixer;
    this.#elementsById = elementsById;
    this.#report = report;
    this.#notes = new NoteReader(report, this.#count);
  }

  /** Gives the mixer's channels their clips and automation. */
  read(arrangement: XmlElement | undefined, clock: Clock): void {
    for (const timeline of arrangement?.children ?? []) {
      if (timeline.name.endsWith('Automation')) continue;
      if (this.#timeline(timeline, { clock, window: ALL_TIME, depth: 0 }).length > 0)
        this.#report.add('Clips that belong to no track were left out');
    }
    this.#notes.finish();
  }

  /** Returns the clips that have not reached a track yet. */
  #timeline(node: XmlElement, outer: Place): ForeignClip[] {
    this.#count(1 + node.children.length);
    checkTree('The project', 0, outer.depth);
    const named = outer.window === ALL_TIME ? this.#mixer.channelsById.get(node.attributes.track) : undefined;
    const place = {
      ...outer,
      channel: named ?? outer.channel,
      clock: outer.clock.within(node),
      depth: outer.depth + 1,
    };
    const clips = this.#contentOf(node, place);
    if (!named) return clips;
    for (const clip of clips) named.clips.push(clip);
    return [];
  }

  #contentOf(node: XmlElement, place: Place): ForeignClip[] {
    const { clock } = place;
    switch (node.name) {
      case 'Lanes':
        return this.#layers(node.children, place);
      case 'Clips':
        return childrenOf(node, 'Clip').flatMap((clip) => this.#clip(clip, place));
      case 'Warps':
        return this.#warped(node, place);
      case 'Audio': {
        const seconds = numberAt(node, 'duration') || 1;
        const start = clock.secondsAt(0);
        return this.#audio(
          node,
          [0, seconds].map((time) => ({ seconds: start + time, sourceSeconds: time })),
          place,
        );
      }
      case 'Points':
        if (isControlLane(node)) this.#notes.addControls(node, place);
        else this.#automation(node, place);
        break;
      case 'Markers':
      case 'markers':
        for (const marker of childrenOf(node, 'Marker')) {
          const start = clock.secondsAt(numberAt(marker, 'time') ?? 0);
          this.markers.push({ name: marker.attributes.name ?? '', start, end: start });
        }
        break;
      case 'Notes':
        if (node.children.length > 0) this.#notes.addClip([node], place);
        break;
      default:
        this.#report.add(`A <${node.name}> was left out`, nameOf(place));
    }
    return [];
  }

  /** Timelines that play together. A gain or a transposition among them applies to the audio beside it. */
  #layers(nodes: readonly XmlElement[], place: Place): ForeignClip[] {
    const expressionOf = (node: XmlElement): string | undefined =>
      isControlLane(node) ? undefined : child(node, 'Target')?.attributes.expression;
    let clips = nodes.filter((node) => !expressionOf(node)).flatMap((node) => this.#timeline(node, place));
    for (const node of nodes.filter(expressionOf)) {
      this.#count(node.children.length + clips.length);
      const expression = expressionOf(node);
      const values = childrenOf(node, 'RealPoint').map((point) => numberAt(point, 'value') ?? 0);
      const [value] = values;
      if (value === undefined) continue;
      const gainDb =
        node.attributes.unit === 'decibel' ? Math.max(STRIP_PARAMS.gainDb.min, value) : levelOf(value);
      const isNeutral = value === (expression === 'pan' && node.attributes.unit === 'normalized' ? 0.5 : 0);
      if (
        values.some((other) => other !== value) ||
        (expression !== 'gain' && expression !== 'transpose' && !isNeutral)
      )
        this.#report.add(`A clip's own ${expression} curve was left out`, nameOf(place));
      else if (expression === 'gain')
        clips = clips.map((clip) => ({ ...clip, gainDb: (clip.gainDb ?? 0) + gainDb }));
      else if (expression === 'transpose')
        clips = clips.map((clip) => ({ ...clip, semitones: (clip.semitones ?? 0) + value }));
    }
    return clips;
  }

  #clip(node: XmlElement, outer: Place): ForeignClip[] {
    const { name, reference, contentTimeUnit, fadeTimeUnit } = node.attributes;
    const referenced = this.#elementsById.get(reference);
    const content = referenced ? [referenced] : node.children;
    const time = numberAt(node, 'time') ?? 0;
    const playStart = numberAt(node, 'playStart') ?? 0;
    const anchor = outer.clock.secondsAt(time);
    const clock = outer.clock.setTo(
      playStart,
      anchor,
      contentTimeUnit ?? (content[0]?.name === 'Audio' ? 'seconds' : undefined),
    );
    const duration = numberAt(node, 'duration');
    const stop = numberAt(node, 'playStop') ?? numberAt(content[0], 'duration') ?? playStart;
    const end = duration === undefined ? clock.secondsAt(stop) : outer.clock.secondsAt(time + duration);

    // A negative fade-in is a crossfade, for which the clip starts early.
    const fadeClock = outer.clock.setTo(0, anchor, fadeTimeUnit);
    const risen = fadeClock.secondsAt(numberAt(node, 'fadeInTime') ?? 0);
    const falling = fadeClock.secondsAt(fadeClock.timeAt(end) - Math.abs(numberAt(node, 'fadeOutTime') ?? 0));
    const span = { start: Math.min(anchor, risen), end };
    const isMuted = outer.isMuted || flagAt(node, 'enable') === false;
    const place = {
      ...outer,
      clock,
      window: overlapOf(outer.window, span),
      name: outer.name || name,
      isMuted,
    };
    if (!(place.window.end > place.window.start)) return [];

    const [loopStart, loopEnd] = [numberAt(node, 'loopStart') ?? 0, numberAt(node, 'loopEnd') ?? 0];
    const repeats = loopEnd > loopStart && clock.secondsAt(loopEnd) < place.window.end - ROUNDING_SECONDS;
    const noteParts = notePartsOf(content);
    if (noteParts) {
      // Some programs give every clip a loop of its own length.
      this.#notes.addClip(noteParts, place, repeats ? { start: loopStart, end: loopEnd } : undefined);
      return [];
    }
    const parts = repeats
      ? this.#looped(content, { start: loopStart, end: loopEnd }, place)
      : this.#layers(content, place);
    const fades = { fadeIn: Math.abs(risen - anchor), fadeOut: end - falling };
    return withFades(parts, span, fades, this.#report, nameOf(place)).map((part) => ({
      ...part,
      name: name || part.name,
      mute: part.mute || isMuted,
    }));
  }

  /** One even stretch of audio stays one clip with a loop. Anything else is written out, pass by pass. */
  #looped(content: readonly XmlElement[], loop: Span, place: Place): ForeignClip[] {
    const { clock, window } = place;
    const cycle = { start: clock.secondsAt(loop.start), end: clock.secondsAt(loop.end) };
    const whole = { start: Math.min(window.start, cycle.start), end: cycle.end };
    const [only, ...others] =
      clock.isEven && !content.some(holdsMoreThanAudio)
        ? this.#layers(content, { ...place, window: whole })
        : [];
    const isPlain =
      only && others.length === 0 && !only.loop && !only.stretches && !only.fadeIn && !only.fadeOut;
    if (isPlain && only.end - only.start > whole.end - whole.start - ROUNDING_SECONDS) {
      const inFile = (seconds: number): number => only.sourceStart + (seconds - only.start) * only.pace;
      return [
        {
          ...only,
          ...window,
          sourceStart: inFile(window.start),
          loop: { start: inFile(cycle.start), end: inFile(cycle.end) },
        },
      ];
    }
    this.#count((clock.timeAt(window.end) - loop.end) / (loop.end - loop.start));
    const passes: ForeignClip[][] = [];
    for (
      let pass = clock, start = -Infinity;
      start < window.end - ROUNDING_SECONDS;
      pass = pass.setTo(loop.start, start)
    ) {
      const heard = overlapOf(window, { start, end: (start = pass.secondsAt(loop.end)) });
      this.#count(1);
      if (heard.end > heard.start)
        passes.push(this.#layers(content, { ...place, clock: pass, window: heard }));
    }
    return passes.flat();
  }

  #warped(node: XmlElement, place: Place): ForeignClip[] {
    const { clock } = place;
    const audio = child(node, 'Audio');
    const stated = childrenOf(node, 'Warp')
      .map((warp) => ({
        time: numberAt(warp, 'time') ?? 0,
        sourceSeconds: numberAt(warp, 'contentTime') ?? 0,
      }))
      .sort((first, second) => first.time - second.time);
    if (!audio || stated.length < 2 || node.attributes.contentTimeUnit === 'beats') {
      if (stated.length > 1)
        this.#report.add('Warps that do not count seconds of a file were left out', nameOf(place));
      return this.#layers(
        node.children.filter(({ name }) => name !== 'Warp'),
        place,
      );
    }
    const warps = stated.flatMap((from, index): Warp[] => {
      const to = stated.at(index + 1) ?? from;
      const slope = (to.sourceSeconds - from.sourceSeconds) / (to.time - from.time) || 0;
      const times = [from.time, ...clock.cornersBetween(from.time, to.time)];
      this.#count(times.length);
      return times.map((time) => ({
        seconds: clock.secondsAt(time),
        sourceSeconds: from.sourceSeconds + (time > from.time ? slope * (time - from.time) : 0),
      }));
    });
    if (
      stated.some(
        (warp, index) =>
          index > 0 &&
          warp.sourceSeconds <= stated[index - 1].sourceSeconds &&
          warp.time > stated[index - 1].time,
      )
    )
      this.#report.add('Audio that is warped to stand still or run backwards was left out', nameOf(place));
    return this.#audio(audio, warps, place);
  }

  #audio(node: XmlElement, warps: readonly Warp[], { window }: Place): ForeignClip[] {
    const { id, algorithm = '' } = node.attributes;
    const file = child(node, 'File')?.attributes.path;
    if (!file) return [];
    const heard =
      window === ALL_TIME ? { start: warps[0].seconds, end: warps[warps.length - 1].seconds } : window;
    const parts = stretchesOf(warps, heard).map((stretch) => ({
      ...stretch,
      id: ownId(id),
      file,
      keepsPitch: !REPITCHING.test(algorithm),
    }));
    return joined(parts);
  }

  #automation(node: XmlElement, place: Place): void {
    if (!node.children.some(({ name }) => name.endsWith('Point'))) return;
    const { parameter } = child(node, 'Target')?.attributes ?? {};
    const target = this.#mixer.targets.get(parameter);
    if (!target) {
      const name = this.#elementsById.get(parameter)?.attributes.name ?? 'A parameter';
      return this.#report.add(
        'Automation that has no counterpart here was left out',
        `${name} on ${nameOf(place)}`,
      );
    }
    const points = readPoints(node, target, place.clock);
    this.#count(points.length);
    for (const point of points)
      if (point.seconds >= place.window.start && point.seconds <= place.window.end) target.points.push(point);
  }
}

function holdsMoreThanAudio(node: XmlElement): boolean {
  return (
    (node.name === 'Target' && node.attributes.parameter !== undefined) ||
    node.name === 'Notes' ||
    isControlLane(node) ||
    node.children.some(holdsMoreThanAudio)
  );
}
