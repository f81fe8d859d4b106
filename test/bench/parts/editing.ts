// How the cost of every edit, task and writer grows with the count of clips, points and markers.
import { mkdtempSync, copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { packSession } from '../../../engine/archive/index.ts';
import { WavedeskError } from '../../../engine/errors.ts';
import { exportDawproject } from '../../../engine/exchange/index.ts';
import { WRITABLE_CONTAINERS } from '../../../engine/formats/catalogue.ts';
import { runTask } from '../../../engine/offline/tasks/run.ts';
import { applyEdit } from '../../../engine/session/edits/apply.ts';
import { parseSession } from '../../../engine/session/parse.ts';
import { serialiseSession } from '../../../engine/session/serialise.ts';
import { SessionStore } from '../../../engine/store/store.ts';
import { EDIT_TYPES, TASK_EXAMPLES, attempt, drawFrom, exampleOf } from '../../rig/random-edits.ts';
import { seededRandom } from '../../rig/signals.ts';
import { libraryUrl } from '../../rig/tools.ts';
import { folder, makeMusic } from '../inputs.ts';

// The AAC encoder loads only from a bundle.
const { exportSession } = await import(libraryUrl);

const CLIP_FRAMES = 1000;
const [TRACKS, CLIPS_ON_TRACK, MARKERS] = [4, 250, 100];
const SHOWN_ROWS = 12;

function sessionOf(file, scale) {
  const count = CLIPS_ON_TRACK * scale;
  const list = (length, item) =>
    Array.from({ length }, (_, index) => item(index, Math.round((index * count * CLIP_FRAMES) / length)));
  const automation = [
    { param: 'gainDb', points: list(count, (index, at) => ({ at: at + 300, value: -(index % 7) })) },
  ];
  const clips = list(count, (_, start) => ({
    file,
    start,
    offset: start % 40_000,
    length: CLIP_FRAMES + 50,
    crossfade: true,
  }));
  const strip = { automation, effects: [{ type: 'gain' }] };
  return parseSession({
    version: 1,
    tracks: list(TRACKS, (index) => ({
      name: `Track ${index}`,
      ...strip,
      sends: [{ to: 'Bus' }],
      clips,
      takes: clips.filter((_, place) => place % 10 === 0),
    })),
    buses: [{ name: 'Bus', ...strip }],
    master: strip,
    markers: list(MARKERS * scale, (index, at) => ({
      name: `Marker ${index}`,
      at,
      length: index % 2 ? 500 : 0,
    })),
  });
}

/** Ranges are a share of the song, and a choice of clips is every third, so that both grow with it. */
function drawOf(session, file, scale, seed) {
  const draw = drawFrom(session, seededRandom(seed), { files: [file], effects: [{ type: 'gain' }] });
  const frame = () => draw.frame() * 12 * scale;
  const clips = () =>
    session.tracks.flatMap((track) => track.clips.filter((_, index) => index % 3 === 0)).map(({ id }) => id);
  return { ...draw, frame, clips, range: (start = frame()) => ({ start, end: start + 50_000 * scale }) };
}

/** Processor time, or 0 for work that was refused. */
async function millisecondsOf(work) {
  const before = process.cpuUsage();
  try {
    await work();
  } catch (error) {
    if (error instanceof WavedeskError) return 0;
    throw error;
  }
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

async function costsAt(scale, file) {
  const home = mkdtempSync(join(folder, 'session-'));
  copyFileSync(join(folder, file), join(home, file));
  const store = SessionStore.create(home, sessionOf(file, scale));
  // The first edit freezes the whole session, once.
  const session = applyEdit(store.session, { type: 'setTags', tags: { title: 'Song' } });
  const target = { session, folder: home };
  const costs = new Map();
  const note = async (name, work, runs = 1) => {
    let best = Infinity;
    for (let run = 0; run < runs; run++) best = Math.min(best, await millisecondsOf(work));
    costs.set(name, Math.max(best, costs.get(name) ?? 0));
  };

  for (const type of EDIT_TYPES) {
    for (let seed = 1; seed <= 6; seed++) {
      const edit = await attempt((draw) => exampleOf(type, draw), drawOf(session, file, scale, seed));
      if (edit) await note(`Edit \`${type}\``, () => applyEdit(session, edit), 3);
    }
  }
  await note('Writing session.json', () => serialiseSession(session), 3);
  await note(
    'Journalling a ripple',
    () => store.apply({ type: 'removeRanges', ranges: [{ start: 0, end: 1500 }], ripple: true }),
    3,
  );
  store.close();
  await note('Opening', () => SessionStore.open(home).close());
  await note('Packing', () => packSession(home, join(folder, 'song.tar.bz2'), { overwrite: true }));
  await note('Writing DAWproject', () =>
    exportDawproject(home, join(folder, 'song.dawproject'), { overwrite: true }),
  );
  for (const [container, { extensions }] of Object.entries(WRITABLE_CONTAINERS)) {
    const path = join(folder, `mix.${extensions[0]}`);
    await note(`Exporting ${container}`, () => exportSession(target, { path, overwrite: true, threads: 1 }));
  }
  // Last, so that their renderings are not packed.
  for (const [type, example] of Object.entries(TASK_EXAMPLES)) {
    const task = { type, ...example(drawOf(session, file, scale, 1), home) };
    await note(`Task \`${type}\``, async () => {
      const { edit } = await runTask(target, task);
      if (edit) applyEdit(session, edit);
    });
  }
  return costs;
}

export default async function () {
  const file = makeMusic('second.wav', 1);
  // The first round warms the code up.
  await costsAt(1, file);
  const [usual, tenfold] = [await costsAt(1, file), await costsAt(10, file)];
  const rows = [...usual]
    .filter(([name, cost]) => cost > 0 && tenfold.get(name) > 0)
    // Below a millisecond a ratio is noise.
    .map(([name, cost]) => ({
      name,
      cost,
      large: tenfold.get(name),
      ratio: tenfold.get(name) / Math.max(1, cost),
    }))
    .sort((first, second) => second.ratio - first.ratio);
  return [
    `Of ${rows.length} edits, tasks and writers, these grow the most:`,
    [
      ['Work', 'Usual (ms)', 'Ten times (ms)', 'Ratio'],
      ...rows
        .slice(0, process.env.BENCH_ALL ? Infinity : SHOWN_ROWS)
        .map(({ name, cost, large, ratio }) => [
          name,
          cost.toFixed(1),
          large.toFixed(0),
          `${ratio.toFixed(1)}x`,
        ]),
    ],
  ];
}
