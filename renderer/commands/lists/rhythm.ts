// Commands that listen to clips, or to the user, for time and tempo.
import { WavedeskError } from '../../../engine/errors.ts';
import { unpaced } from '../../../engine/session/bends/reframe.ts';
import { clipEnd, clipName } from '../../../engine/session/clips.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { findClips } from '../../../engine/session/queries.ts';
import { barsAt, frameOfBars } from '../../../engine/session/time.ts';
import type { Clip, Session } from '../../../engine/session/types.ts';
import { tempoMapOf } from '../../../engine/tempo/tempo-map.ts';
import { BPM_RANGE } from '../../../engine/tempo/types.ts';
import { idsOf } from '../../arrange/actions/targets.ts';
import { goToTransient, transientSensitivity } from '../../arrange/actions/transients.ts';
import { editInForce, statedAt } from '../../../engine/session/tempo-points.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { selectedTracks } from '../../state/strips.ts';
import { tappedRate, withTap } from '../../transport/taps.ts';
import type { Section } from '../table.ts';
import { askAndDo, askNumber, onClips, type Act } from './on-clips.ts';
import { TEMPO_FIELDS } from './tempo.ts';

const align: Act = (clips, session) => {
  const [top, ...others] = findClips(session, idsOf(clips));
  if (others.length === 0)
    return host.notify({
      level: 'info',
      text: 'Select two or more recordings of the same sound. The top one stays where it is.',
    });
  const task = {
    type: 'alignClips',
    reference: top.clip.id,
    clips: others.map(({ clip }) => clip.id),
  } as const;
  return host.send('runTask', { task });
};

/** Over a tempo that changes, only following it puts each of the clip's beats in place. */
function fitEdit(session: Session, clip: Clip, end: number): Edit {
  const map = tempoMapOf(session);
  const clips = [clip.id];
  if (clip.bpm !== null || map.steadyUntil(clip.start + 1) < end - 1) {
    const minutes = unpaced(clip).length / session.sampleRate / 60;
    const bpm = (map.beatNear(end) - map.beatNear(clip.start)) / minutes;
    if (bpm >= BPM_RANGE.min && bpm <= BPM_RANGE.max)
      return { type: 'followTempo', clips, follows: true, bpm };
    throw new WavedeskError(
      `${clipName(clip)} cannot be fitted: its own tempo would be ${bpm.toFixed(1)} bpm.`,
    );
  }
  const stretch = (clip.stretch * (end - clip.start)) / clip.length;
  if (stretch >= 1 / 16 && stretch <= 100) return { type: 'retimeClips', clips, stretch };
  throw new WavedeskError(
    `${clipName(clip)} cannot be fitted: a clip stretches from 1/16 to 100 times its length.`,
  );
}

const fitToBars: Act = (clips, session) => {
  const now = barsAt(session, clipEnd(clips[0])) - barsAt(session, clips[0].start);
  const hint = `It lasts ${Number(now.toFixed(2))} bars now, and keeps its pitch.`;
  // Most loops last a power of two.
  const value = now < 24 ? 2 ** Math.max(0, Math.round(Math.log2(now))) : Math.round(now);
  return askAndDo(
    { title: 'Fit to bars', label: 'Bars', hint, value },
    { unit: '', min: 1 / 16, max: 10_000 },
    (bars) => {
      const edits = clips.map((clip) =>
        fitEdit(session, clip, frameOfBars(session, barsAt(session, clip.start) + bars)),
      );
      return { edit: { type: 'batch', label: `Fit to ${bars} ${bars === 1 ? 'bar' : 'bars'}`, edits } };
    },
  );
};

const splitAtTransients: Act = async (clips) => {
  const hint = 'More finds softer hits. Going to the next transient uses it too.';
  const question = {
    title: 'Split at transients',
    label: 'Sensitivity',
    hint,
    value: transientSensitivity.value,
  };
  const sensitivity = await askNumber(question, { unit: 'fraction', min: 0, max: 1, bare: ['%'] });
  if (sensitivity === null) return;
  transientSensitivity.value = sensitivity;
  return host.send('runTask', { task: { type: 'splitAtTransients', clips: idsOf(clips), sensitivity } });
};

let taps: number[] = [];
let tapTimer: number | undefined;

/** The tempo follows the taps, and is one undo step when they stop. */
function tap(session: Session): void {
  taps = withTap(taps, performance.now());
  const rate = tappedRate(taps);
  if (rate === null) return;
  // The taps are the metre's beats, and the tempo counts quarter notes.
  const bpm = Math.round((10 * rate * 4) / statedAt(session, playhead.frame).beatUnit) / 10;
  if (bpm < TEMPO_FIELDS.bpm.min || bpm > TEMPO_FIELDS.bpm.max) return;
  const edit = editInForce(session, playhead.frame, { bpm });
  const folder = host.state.document?.folder;
  void host.preview(edit);
  clearTimeout(tapTimer);
  tapTimer = window.setTimeout(
    () => host.state.document?.folder === folder && host.edit(edit),
    (2 * 60_000) / rate,
  );
}

const hasTracks = (session: Session): boolean =>
  selectedTracks(session).some(({ clips }) => clips.length > 0);

export const rhythmCommands: Section[] = [
  {
    menu: 'Clip',
    submenu: 'Timing',
    commands: [
      onClips('align', 'Align by sound to the top clip', [], align),
      onClips('fitToBars', 'Fit to bars…', [], fitToBars),
      onClips('detectTempo', 'Detect the tempo, and use it', [], ([{ id }]) =>
        host.send('runTask', { task: { type: 'detectTempo', clip: id } }),
      ),
      onClips('splitAtTransients', 'Split at transients…', [], splitAtTransients),
      {
        id: 'go.nextTransient',
        label: 'Go to next transient',
        keys: ['Q'],
        repeats: true,
        enabled: hasTracks,
        run: (session) => goToTransient(session, 1),
      },
      {
        id: 'go.previousTransient',
        label: 'Go to previous transient',
        keys: ['Shift+Q'],
        repeats: true,
        enabled: hasTracks,
        run: (session) => goToTransient(session, -1),
      },
    ],
  },
  {
    menu: 'Transport',
    commands: [{ id: 'transport.tap', label: 'Tap the tempo', keys: ['Shift+B'], run: tap }],
  },
];
