// What the pointer can do to a clip's warp markers and speed curve. Each change is a new rendering of the file, so a
// drag only shows where it would end.
import { MAX_SPEED, SpeedCurve, type SpeedPoint } from '../../../engine/dsp/resample/speed-curve.ts';
import { clamp } from '../../../engine/dsp/units.ts';
import { clipEnd } from '../../../engine/session/clips.ts';
import { withGroupedClips } from '../../../engine/session/edit-groups.ts';
import type { Clip, Session } from '../../../engine/session/types.ts';
import { askNumber } from '../../commands/lists/on-clips.ts';
import { formatValue } from '../../controls/format.ts';
import { host } from '../../host/host.svelte.ts';
import { positionText } from '../../state/preferences.svelte.ts';
import { bodyOf } from '../frequency-axis.ts';
import type { Gesture, Pointer } from '../gestures/gesture.ts';
import type { Zone } from '../gestures/zones.ts';
import { interaction } from '../interaction.svelte.ts';
import type { Band } from '../paint/scene.ts';
import type { RowOf } from '../rows.ts';
import { Snapper } from '../snap.ts';
import { viewport } from '../viewport.svelte.ts';
import { MARKER_HEIGHT, shownMarkersOf, shownSpeedsOf, speedAtY, yOfSpeed } from './shown.ts';

const REACH_PIXELS = 5;
/** A drag leaves this share of the way to a neighbouring marker. */
const LEAST_SHARE = 0.1;

/** The clip comes first, since its markers are the ones that are seen. */
const withMates = (session: Session, { id }: Clip): string[] => [
  ...new Set([id, ...withGroupedClips(session, [id])]),
];

export const speedText = (speed: number): string =>
  speed === 0 ? 'Stopped' : `×${speed.toFixed(2)} · ${formatValue(12 * Math.log2(speed), 'st')}`;

export function askSpeed(value: number): Promise<number | null> {
  const hint = 'As on tape: 2 is an octave up, and 0 stands still.';
  return askNumber(
    { title: 'Speed curve', label: 'Speed', hint, value },
    { unit: '×', min: 0, max: MAX_SPEED },
  );
}

function dragMarker(session: Session, clip: Clip, from: number, press: Pointer): Gesture {
  const bounds = [clip.start, ...shownMarkersOf(clip), clipEnd(clip)];
  const [low, high] = [bounds.findLast((at) => at < from), bounds.find((at) => at > from)].map(
    (bound = from) => Math.round(bound + LEAST_SHARE * (from - bound)),
  );
  const snapper = new Snapper(session);
  let to = from;
  return {
    move(pointer) {
      interaction.snapFrame = to = clamp(
        snapper.snap(from + pointer.frame - press.frame, pointer),
        low,
        high,
      );
      return positionText(to, session);
    },
    end: () =>
      void (
        to !== from && host.edit({ type: 'warpClips', clips: withMates(session, clip), pins: [{ from, to }] })
      ),
  };
}

function markerZone(session: Session, clip: Clip, press: Pointer): Omit<Zone, 'row' | 'clip'> {
  const distanceTo = (frame: number): number => Math.abs(viewport.xOf(frame) - press.x);
  const [at] = shownMarkersOf(clip)
    .filter((frame) => distanceTo(frame) <= REACH_PIXELS)
    .sort((first, second) => distanceTo(first) - distanceTo(second));
  const from = at ?? Math.round(press.frame);
  const start = (): Gesture => dragMarker(session, clip, from, press);
  const clips = (): string[] => withMates(session, clip);
  if (at === undefined) {
    const add = (): unknown => host.edit({ type: 'warpClips', clips: clips(), pins: [{ from, to: from }] });
    return { kind: 'warpStrip', start, doubleClick: add };
  }
  const remove = (): unknown => host.edit({ type: 'unwarpClips', clips: clips(), at });
  return {
    kind: 'warpMarker',
    start,
    doubleClick: remove,
    menu: [{ label: 'Remove this warp marker', run: remove }],
  };
}

function dragSpeed(
  session: Session,
  clip: Clip,
  body: Band,
  [points, index]: [SpeedPoint[], number],
  keep: (points: SpeedPoint[]) => unknown,
): Gesture {
  const snapper = new Snapper(session);
  const [low, high] = [
    points[index - 1]?.at ?? clip.start,
    Math.min(points[index + 1]?.at ?? Infinity, clipEnd(clip)),
  ];
  return {
    move(pointer) {
      const isAtOne = !pointer.shiftKey && Math.abs(pointer.y - yOfSpeed(1, body)) < 2;
      const speed = isAtOne ? 1 : Number(speedAtY(pointer.y, body).toFixed(2));
      const at = clamp(snapper.snap(pointer.frame, pointer), low, high);
      const drawn = points.map((point, place) => (place === index ? { at, speed } : point));
      interaction.speedDraft = { start: clip.start, end: clipEnd(clip), body, points: drawn };
      return speedText(speed);
    },
    end() {
      if (interaction.speedDraft) keep(interaction.speedDraft.points);
      interaction.speedDraft = null;
    },
    cancel: () => void (interaction.speedDraft = null),
  };
}

function speedZone(
  session: Session,
  clip: Clip,
  body: Band,
  press: Pointer,
): Omit<Zone, 'row' | 'clip'> | null {
  const points = shownSpeedsOf(clip);
  const keep = (kept: SpeedPoint[]): unknown =>
    host.edit({ type: 'setSpeedCurve', clips: withMates(session, clip), points: kept });
  const isNear = ({ at, speed }: SpeedPoint): boolean =>
    Math.hypot(viewport.xOf(at) - press.x, yOfSpeed(speed, body) - press.y) <= REACH_PIXELS + 1;
  const index = points.findLastIndex(isNear);
  if (index >= 0) {
    const remove = (): unknown => keep(points.filter((_, place) => place !== index));
    const type = async (): Promise<unknown> => {
      const speed = await askSpeed(points[index].speed);
      return (
        speed !== null && keep(points.map((point, place) => (place === index ? { ...point, speed } : point)))
      );
    };
    return {
      kind: 'speedPoint',
      start: () => dragSpeed(session, clip, body, [points, index], keep),
      doubleClick: remove,
      menu: [
        { label: 'Set the speed…', run: type },
        { label: 'Remove this point', run: remove },
      ],
    };
  }
  const added = { at: Math.round(press.frame), speed: new SpeedCurve(points).speedAt(press.frame) };
  if (Math.abs(yOfSpeed(added.speed, body) - press.y) >= REACH_PIXELS) return null;
  const more = [...points, added].sort((first, second) => first.at - second.at);
  return {
    kind: 'speedLine',
    start: () => dragSpeed(session, clip, body, [more, more.indexOf(added)], keep),
    doubleClick: () => keep(more),
  };
}

export function bendZoneAt(session: Session, row: RowOf<'track'>, clip: Clip, press: Pointer): Zone | null {
  const body = bodyOf(row);
  const isInStrip = press.y >= body.top + body.height - MARKER_HEIGHT;
  const zone =
    (clip.speedCurve.length > 0 && speedZone(session, clip, body, press)) ||
    (clip.warp.length > 0 && isInStrip && markerZone(session, clip, press));
  return zone ? { ...zone, row, clip } : null;
}
