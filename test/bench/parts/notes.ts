// What one edit of a large part costs the host: the edit, its step in the history, the window's patches and the new plan.
import { compilePlan } from '../../../engine/graph/plan.ts';
import { deltaBetween } from '../../../engine/session/delta.ts';
import { diff } from '../../../engine/session/diff.ts';
import { applyEdit } from '../../../engine/session/edits/apply.ts';
import { parseSession } from '../../../engine/session/parse.ts';

const NOTE_COUNT = 50_000;
const TRIES = 15;

function leastMs(work) {
  const times = Array.from({ length: TRIES }, () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return Math.min(...times).toFixed(1);
}

export default function () {
  const notes = Array.from({ length: NOTE_COUNT }, (_, index) => {
    return { beat: index / 8, beats: 0.5, key: 30 + ((7 * index) % 60) };
  });
  const parsed = parseSession({ version: 1, tracks: [{ name: 'Piano', noteClips: [{ id: 'c1', notes }] }] });
  const session = applyEdit(parsed, { type: 'setNoteClip', clip: 'c1', changes: { name: 'Part' } });
  const all = notes.map((_, index) => index + 1);
  const edits = {
    'Move one note': { type: 'moveNotes', clip: 'c1', notes: [25_000], byBeats: 4 },
    'Move all': { type: 'moveNotes', clip: 'c1', notes: all, byBeats: 1, byKeys: 2 },
    'Move the clip': { type: 'moveClips', clips: ['c1'], byFrames: 24_000 },
    'Move a fader': { type: 'setParam', strip: 'Piano', param: 'gainDb', value: -3 },
  };
  const rows = Object.entries(edits).map(([name, edit]) => {
    const results = Array.from({ length: TRIES }, () => applyEdit(session, edit));
    const [after] = results;
    return [
      name,
      leastMs(() => applyEdit(session, edit)),
      leastMs(() => [deltaBetween(session, after), diff(session, after)]),
      leastMs(() => compilePlan(results.pop(), () => undefined)),
      String(JSON.stringify(deltaBetween(session, after)).length),
    ];
  });
  return [
    [['With 50,000 notes', 'Edit (ms)', 'History and patches (ms)', 'Plan (ms)', 'Step (bytes)'], ...rows],
  ];
}
