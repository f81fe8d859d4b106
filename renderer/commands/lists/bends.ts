// Commands that bend the time of the selected clips.
import { SpeedCurve, type SpeedPoint } from '../../../engine/dsp/resample/speed-curve.ts';
import { WavedeskError } from '../../../engine/errors.ts';
import { clipEnd } from '../../../engine/session/clips.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { findClips } from '../../../engine/session/queries.ts';
import type { Clip, Session } from '../../../engine/session/types.ts';
import { hasClips, idsOf, selectedClips, together } from '../../arrange/actions/targets.ts';
import { transientSensitivity } from '../../arrange/actions/transients.ts';
import { shownMarkersOf, shownSpeedsOf } from '../../arrange/bends/shown.ts';
import { askSpeed } from '../../arrange/bends/zones.ts';
import { dialogs } from '../../dialogs/dialogs.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import type { Section } from '../table.ts';
import { allHave, liesAcross, onClips, type Act } from './on-clips.ts';

/** How long a tape takes to stop or to start, unless the playhead says. */
const TAPE_SECONDS = 1;

function underPlayhead(clips: readonly Clip[]): [frame: number, clips: Clip[]] {
  const frame = Math.round(playhead.frame);
  const under = clips.filter(liesAcross(frame));
  if (under.length === 0) throw new WavedeskError('Put the playhead within a selected clip first.');
  return [frame, under];
}

/** Their tracks keep to beats from then on, so that the automation stays with them. */
export function followEdit(session: Session, clips: readonly Clip[], follows: boolean): Edit {
  const edit: Edit = { type: 'followTempo', clips: idsOf(clips), follows };
  const tracks = new Set(findClips(session, idsOf(clips)).map(({ track }) => track));
  const timebases = [...tracks]
    .filter(({ timebase }) => follows && timebase !== 'beats')
    .map(({ id }): Edit => ({ type: 'setStrip', strip: id, changes: { timebase: 'beats' } }));
  return together('Follow the tempo', [edit, ...timebases]);
}

const addMarker: Act = (selected) => {
  const [frame, clips] = underPlayhead(selected);
  return host.edit({ type: 'warpClips', clips: idsOf(clips), pins: [{ from: frame, to: frame }] });
};

function nearestMarker(selected: readonly Clip[]): { from: number; to: number; clips: string[] } {
  const [to, clips] = underPlayhead(selected);
  const [from] = shownMarkersOf(clips[0]).toSorted(
    (first, second) => Math.abs(first - to) - Math.abs(second - to),
  );
  if (from === undefined) throw new WavedeskError('The clip has no warp markers.');
  return { from, to, clips: idsOf(clips) };
}

const reshape = (label: string, clips: readonly Clip[], pointsFor: (clip: Clip) => SpeedPoint[]): unknown =>
  host.edit({
    type: 'batch',
    label,
    edits: clips.map((clip): Edit => ({ type: 'setSpeedCurve', clips: [clip.id], points: pointsFor(clip) })),
  });

const speedOf = (clip: Clip, at: number): SpeedPoint => ({
  at,
  speed: new SpeedCurve(shownSpeedsOf(clip)).speedAt(at),
});

/** Where a tape that stops at the clips' end begins to slow, or one that starts at their start is up to speed. */
function tapeTurn(
  clips: readonly Clip[],
  { sampleRate }: Session,
  edge: 'start' | 'end',
): (clip: Clip) => number {
  const frame = Math.round(playhead.frame);
  return (clip) => {
    const frames = Math.min(clip.length, TAPE_SECONDS * sampleRate);
    if (clips.every(liesAcross(frame))) return frame;
    return edge === 'start' ? clip.start + frames : clipEnd(clip) - frames;
  };
}

const tapeStop: Act = (clips, session) =>
  reshape('Tape stop', clips, (clip) => {
    const turn = tapeTurn(clips, session, 'end')(clip);
    return [
      ...shownSpeedsOf(clip).filter(({ at }) => at < turn),
      speedOf(clip, turn),
      { at: clipEnd(clip), speed: 0 },
    ];
  });

const tapeStart: Act = (clips, session) =>
  reshape('Tape start', clips, (clip) => {
    const turn = tapeTurn(clips, session, 'start')(clip);
    return [
      { at: clip.start, speed: 0 },
      speedOf(clip, turn),
      ...shownSpeedsOf(clip).filter(({ at }) => at > turn),
    ];
  });

const flatCurve = (clip: Clip): SpeedPoint[] => [clip.start, clipEnd(clip)].map((at) => ({ at, speed: 1 }));

const setSpeedHere: Act = async (selected) => {
  const [frame, clips] = underPlayhead(selected);
  const speed = await askSpeed(speedOf(clips[0], frame).speed);
  if (speed === null) return;
  reshape('Change speed curve', clips, (clip) => [
    ...(clip.speedCurve.length > 0 ? shownSpeedsOf(clip) : flatCurve(clip)).filter(({ at }) => at !== frame),
    { at: frame, speed },
  ]);
};

const follows = ({ bpm }: Clip): boolean => bpm !== null;
const hasCurve = ({ speedCurve }: Clip): boolean => speedCurve.length > 0;
const whenWarped = {
  enabled: (session: Session) => hasClips() && selectedClips(session).some(({ warp }) => warp.length > 0),
};

export const bendCommands: Section[] = [
  {
    menu: 'Clip',
    submenu: 'Warp',
    commands: [
      onClips(
        'followTempo',
        'Follow the tempo',
        [],
        (clips, session) => host.edit(followEdit(session, clips, !clips.every(follows))),
        allHave(follows),
      ),
      onClips('quantise', 'Quantise the audio…', ['Alt+Q'], (clips) =>
        dialogs.open({ kind: 'quantise', clips: idsOf(clips) }),
      ),
      onClips('addWarpMarker', 'Add a warp marker at the playhead', ['Shift+W'], addMarker),
      onClips('warpTransients', 'Add warp markers at transients', [], (clips) =>
        host.send('runTask', {
          task: {
            type: 'quantise',
            clips: idsOf(clips),
            beats: 1,
            strength: 0,
            sensitivity: transientSensitivity.value,
          },
        }),
      ),
      onClips(
        'moveWarpMarker',
        'Move the nearest warp marker to the playhead',
        ['Alt+W'],
        (selected) => {
          const { clips, ...pin } = nearestMarker(selected);
          return host.edit({ type: 'warpClips', clips, pins: [pin] });
        },
        whenWarped,
      ),
      onClips(
        'removeWarpMarker',
        'Remove the nearest warp marker',
        [],
        (selected) => {
          const { clips, from } = nearestMarker(selected);
          return host.edit({ type: 'unwarpClips', clips, at: from });
        },
        whenWarped,
      ),
      onClips(
        'unwarp',
        'Remove all warp markers',
        [],
        (clips) => host.edit({ type: 'unwarpClips', clips: idsOf(clips) }),
        whenWarped,
      ),
    ],
  },
  {
    menu: 'Clip',
    submenu: 'Speed curve',
    commands: [
      onClips(
        'speedCurve',
        'Draw a speed curve',
        [],
        (clips) =>
          clips.every(hasCurve)
            ? host.edit({ type: 'setSpeedCurve', clips: idsOf(clips), points: [] })
            : reshape(
                'Add speed curve',
                clips.filter((clip) => !hasCurve(clip)),
                flatCurve,
              ),
        allHave(hasCurve),
      ),
      onClips('speedHere', 'Set the speed at the playhead…', [], setSpeedHere),
      onClips('tapeStop', 'Tape stop', [], tapeStop),
      onClips('tapeStart', 'Tape start', [], tapeStart),
    ],
  },
];
