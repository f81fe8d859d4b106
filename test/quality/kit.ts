// A drum kit as several microphones hear it, and whether they still agree after it has been warped.
import { runTask } from '../../engine/offline/tasks/run.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { prepareSources } from '../../engine/sources/prepare.ts';
import { ReaderPool } from '../../engine/sources/reader-pool.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { rms, toDb } from '../rig/signals.ts';

/** For each microphone, the gain of each of two drums and how many frames its sound takes to arrive. */
const PATHS = [
  [
    [0.6, 0],
    [0.08, 90],
  ],
  [
    [0.1, 90],
    [0.6, 0],
  ],
  [
    [0.25, 210],
    [0.35, 140],
  ],
];

const heardBy = (paths, drums) =>
  drums[0].map((_, frame) =>
    paths.reduce((sum, [gain, delay], drum) => sum + gain * (drums[drum][frame - delay] ?? 0), 0),
  );

/** What each track's first clip plays, on the timeline. */
export async function playedBy(project) {
  const { session, lookup } = await prepareSources(project);
  const pool = new ReaderPool();
  const played = session.tracks.map(({ clips: [clip] }) => {
    const samples = new Float32Array(clip.start + clip.length);
    pool.open(lookup(clip)).readAt(clip.offset, [samples], clip.start, clip.length);
    return samples;
  });
  pool.close();
  return played;
}

/**
 * Quantises the three microphones, and a fourth track that is their sum. Gives the tracks as they then play, and how
 * far below that fourth its difference from the other three lies. Without `isLocked` they only share their markers.
 */
export async function quantisedKit(drums, { bpm, beats, isLocked = true }) {
  const mics = PATHS.map((paths) => heardBy(paths, drums));
  const all = [...mics, mics[0].map((_, frame) => mics.reduce((sum, mic) => sum + mic[frame] / 2, 0))];
  const { folder, session } = makeProject(
    {
      tempo: { bpm },
      tracks: all.map((_, index) =>
        trackOf(`Mic ${index}`, `${index}.wav`, { editGroup: 'Kit' }, { length: drums[0].length }),
      ),
    },
    Object.fromEntries(all.map((samples, index) => [`${index}.wav`, [samples]])),
  );
  const clips = session.tracks.map((track) => track.clips[0].id);
  const { edit } = await runTask(
    { folder, session },
    { type: 'quantise', clips, beats, strength: 1, sensitivity: 0.5 },
  );
  const locked = applyEdit(session, edit);
  const tracks = locked.tracks.map((track) => ({
    ...track,
    clips: [{ ...track.clips[0], ...(!isLocked && { kit: [] }) }],
  }));
  const played = await playedBy({ folder, session: { ...locked, tracks } });
  const residue = played[3].map(
    (sum, frame) => sum - (played[0][frame] + played[1][frame] + played[2][frame]) / 2,
  );
  return { played, pins: edit.edits.at(-1).pins, residueDb: toDb(rms(residue) / rms(played[3])) };
}
