// Clips and automation as timelines, all in seconds.
import { curveSegment } from '../../dsp/envelopes/shapes.ts';
import { cornersOf, playedAtTape, speedCurveOf, tapeAtPlayed } from '../../session/bends/maps.ts';
import { hasSpeedCurve, isBent, needsStretcher, ownDelayOf } from '../../session/bends/names.ts';
import { levelToGain, rangeOf } from '../../session/params.ts';
import type { AutomationPoint, Clip } from '../../session/types.ts';
import { clipName, sourceFrameAt } from '../../session/clips.ts';
import { closeGains, closeWithin, pointsBetween, type CurvePoint } from '../curves.ts';
import type { MediaFile } from '../media.ts';
import { element, type XmlElement } from '../xml.ts';
import { xmlId } from './names.ts';
import type { Spec } from './parameters.ts';
import { signOf } from './write-devices.ts';

export const normalisedPan = (pan: number): number => (pan + 1) / 2;

function expression(name: string, unit: string, value: number): XmlElement {
  return element(
    'Points',
    { unit },
    element('Target', { expression: name }),
    element('RealPoint', { time: 0, value, interpolation: 'hold' }),
  );
}

/** How closely straight warps follow a ramp of tempo, and into how many each line of a speed curve is cut. */
const WARP_SECONDS = 0.0002;
const CURVE_PIECES = 32;

/** For a bent clip: seconds of its content, each with the second of the file that is heard then. */
function bentWarpsOf(clip: Clip, sampleRate: number): { time: number; contentTime: number }[] {
  const curve = speedCurveOf(clip.speedCurve);
  const alongCurve = clip.speedCurve.flatMap(({ at, speed }, index) => {
    const from = clip.speedCurve[index - 1] ?? { at, speed };
    const count = from.speed === speed || from.at === at ? 1 : CURVE_PIECES;
    return Array.from({ length: count }, (_, piece) =>
      playedAtTape(clip, at - (piece * (at - from.at)) / count),
    );
  });
  const frames = [...cornersOf(clip, WARP_SECONDS * sampleRate), ...alongCurve].sort(
    (first, second) => first - second,
  );
  const delay = clip.reverse ? 0 : ownDelayOf(clip);
  return [...frames, frames[frames.length - 1] + sampleRate]
    .map((frame) => ({
      time: frame / sampleRate,
      contentTime: ((curve.positionAt(tapeAtPlayed(clip, frame)) - delay) * clip.speed) / sampleRate,
    }))
    .filter(({ contentTime }, index, all) => contentTime > (all[index - 1]?.contentTime ?? -Infinity));
}

/** `media` holds what the clip plays before any change of pace or pitch, under its name in the archive. */
export function clipElement(clip: Clip, media: MediaFile, sampleRate: number): XmlElement {
  const toSeconds = (frames: number): number => frames / sampleRate;
  const pace = clip.speed / clip.stretch;
  const isRepitched = (clip.speed !== 1 || hasSpeedCurve(clip)) && !needsStretcher({ ...clip, semitones: 0 });
  const semitones = clip.semitones + (isRepitched ? 0 : 12 * Math.log2(clip.speed));
  const audio = element(
    'Audio',
    {
      id: xmlId('clip', clip.id),
      algorithm: isRepitched ? 'repitch' : 'stretch',
      channels: media.channelCount,
      sampleRate: media.sampleRate,
      duration: media.seconds,
    },
    element('File', { path: media.path }),
  );
  const span = media.seconds || 1;
  const evenWarps = [0, span].map((contentTime) => ({ time: contentTime / pace, contentTime }));
  const warps = (isBent(clip) ? bentWarpsOf(clip, sampleRate) : evenWarps).map((warp) =>
    element('Warp', warp),
  );
  const content =
    pace === 1 && !isBent(clip)
      ? audio
      : element('Warps', { timeUnit: 'seconds', contentTimeUnit: 'seconds' }, audio, warps);
  const expressions = [
    ...(clip.gainDb === 0 ? [] : [expression('gain', 'linear', levelToGain(clip.gainDb))]),
    ...(semitones === 0 ? [] : [expression('transpose', 'semitones', semitones)]),
  ];
  const tapeFrames = speedCurveOf(clip.speedCurve).frameAt(
    (media.seconds * sampleRate) / clip.speed + ownDelayOf(clip),
  );
  const duration = toSeconds(clip.length || Math.max(0, playedAtTape(clip, tapeFrames) - clip.offset));
  return element(
    'Clip',
    {
      name: clipName(clip),
      time: toSeconds(clip.start),
      duration,
      contentTimeUnit: 'seconds',
      playStart: toSeconds(sourceFrameAt(clip, 0)),
      loopStart: clip.loop ? toSeconds(clip.loop.start) : undefined,
      loopEnd: clip.loop ? toSeconds(clip.loop.end) : undefined,
      fadeTimeUnit: 'seconds',
      fadeInTime: Math.min(duration, toSeconds(clip.fadeIn)),
      fadeOutTime: Math.min(duration, toSeconds(clip.fadeOut)),
      enable: clip.mute ? false : undefined,
    },
    expressions.length === 0 ? content : element('Lanes', {}, content, expressions),
  );
}

/** A lane in the unit of the `parameter` that it aims at. */
export function pointsElement(
  points: readonly AutomationPoint[],
  spec: Spec,
  parameter: XmlElement,
  sampleRate: number,
): XmlElement {
  const { id, unit } = parameter.attributes;
  const target = element('Target', { parameter: id });
  if (spec.kind === 'toggle')
    return element(
      'Points',
      {},
      target,
      points.map(({ at, value }) => element('BoolPoint', { time: at / sampleRate, value: value >= 0.5 })),
    );

  const isVolume = parameter.name === 'Volume';
  const convert = isVolume
    ? levelToGain
    : parameter.name === 'Pan'
      ? normalisedPan
      : (value: number) => signOf(parameter.name) * value;
  const { min, max } = rangeOf(spec);
  const areClose = isVolume ? closeGains : closeWithin(Math.abs(convert(max) - convert(min)));
  const traced = points.flatMap((from, index) => {
    const to = points.at(index + 1) ?? from;
    const pointAt = (progress: number): CurvePoint => ({
      seconds: (from.at + progress * (to.at - from.at)) / sampleRate,
      value: convert(curveSegment(from.value, to.value, progress, from.curve)),
    });
    return [pointAt(0), ...pointsBetween(pointAt, areClose)];
  });
  return element(
    'Points',
    { unit },
    target,
    traced.map(({ seconds, value }) =>
      element('RealPoint', { time: seconds, value, interpolation: 'linear' }),
    ),
  );
}
