// All that a person can do to a session, each with what must hold afterwards.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { packSession, unpackArchive } from '../../engine/archive/index.ts';
import { WavedeskError } from '../../engine/errors.ts';
import { refuseClash } from '../../engine/offline/tasks/clash.ts';
import { runTask } from '../../engine/offline/tasks/run.ts';
import { withCutFades } from '../../engine/session/cut-fades.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { inFrames } from '../../engine/session/notes/placed.ts';
import { endFrameOf, fadersOf } from '../../engine/session/queries.ts';
import { excerptOf } from '../../engine/session/timed/excerpt.ts';
import { readSnapshot, saveSnapshot } from '../../engine/store/snapshots.ts';
import { tempoMapOf } from '../../engine/tempo/tempo-map.ts';
import { TASK_EXAMPLES, drawEdit, exampleOf } from '../rig/random-edits.ts';
import { peak } from '../rig/signals.ts';
import { scratchFolder } from '../rig/tools.ts';
import { keysDown } from './notes.ts';
import { FRAMES } from './studio.ts';

/** To the rounding of 32-bit sums. */
export function expectNull(channels, expected, what) {
  expect(channels.length, what).toBe(expected.length);
  for (const [index, channel] of channels.entries()) {
    const bound = 1e-6 + 2e-5 * peak(expected[index]);
    const frame = channel.findIndex((sample, at) => !(Math.abs(sample - expected[index][at]) <= bound));
    if (frame >= 0)
      expect.fail(`After ${what}, frame ${frame} is ${channel[frame]} and not ${expected[index][frame]}.`);
  }
}

/** False if the work was refused. Any other failure is a fault. */
async function unlessRefused(work) {
  try {
    await work();
    return true;
  } catch (error) {
    if (error instanceof WavedeskError) return false;
    throw error;
  }
}

const idsOf = (items) => items.map(({ id }) => id);
const clipsOf = ({ tracks }) => tracks.flatMap(({ clips }) => clips);

/** One time in three, an edit is made while the task runs. */
export async function doTask(studio, draw, type) {
  const task = { type, ...TASK_EXAMPLES[type](draw, studio.store.folder) };
  const meanwhile = draw.upTo(3) === 0 ? drawEdit(draw) : null;
  const before = studio.session;
  studio.log.push(task, meanwhile);
  return unlessRefused(async () => {
    const { edit } = await runTask(studio.target, task);
    if (meanwhile) await unlessRefused(() => studio.apply(meanwhile));
    if (!edit) return;
    refuseClash(task, edit, before, studio.session);
    const sound = await studio.exported();
    studio.apply(edit);
    if (['freeze', 'consolidate', 'splitAtTransients'].includes(type))
      expectNull(await studio.exported(), sound, type);
  });
}

async function inaudibly(studio, edit) {
  const before = await studio.exported();
  studio.log.push(edit);
  studio.apply(withCutFades(studio.session, edit, () => undefined));
  expectNull(await studio.exported(), before, edit.type);
}

/**
 * In the model, each frame afterwards must be the frame that `frameBefore` names. Notes would ring across the cuts, so
 * there the keys that are down are compared.
 */
async function rearranging(studio, edit, frameBefore) {
  const before = studio.isPlain && (await studio.modelled({ withNotes: false }));
  const earlier = studio.session;
  studio.log.push(edit);
  studio.apply(edit);
  const [was, is] = [earlier, studio.session].map(keysDown);
  for (let frame = 13; frame < FRAMES; frame += 250) {
    const near = [-2, 0, 2].map((slip) => was(tempoMapOf(earlier).beatAt(frameBefore(frame) + slip)));
    expect(near, `the keys at frame ${frame}`).toContainEqual(is(tempoMapOf(studio.session).beatAt(frame)));
  }
  const after = studio.isPlain && (await studio.modelled({ withNotes: false }));
  // A track that loses its last stereo clip pans as mono.
  if (!before || String(before.widths) !== String(after.widths)) return;
  const moved = after.channels.map(({ samples }, index) =>
    samples.map((own, frame) => before.channels[index].samples[frameBefore(frame)] ?? own),
  );
  expectNull(
    after.channels.map(({ samples }) => samples),
    moved,
    edit.type,
  );
}

export function doEdit(studio, draw, type) {
  const example = exampleOf(type, draw);
  // As the window makes it, or as the library does.
  const edit = draw.maybe() ? withCutFades(studio.session, example, () => undefined) : example;
  studio.log.push(edit);
  return unlessRefused(() => studio.apply(edit));
}

export const STEPS = {
  async splitAndJoin(studio, draw) {
    const known = new Set(idsOf(clipsOf(studio.session)));
    const { id, start, length } = draw.pick(clipsOf(studio.session).filter((clip) => clip.length > 1));
    const isJoined = draw.maybe();
    await inaudibly(studio, {
      type: 'splitClips',
      clips: isJoined ? [id] : [id, ...draw.clips()],
      at: start + 1 + draw.upTo(length - 1),
    });
    const added = idsOf(clipsOf(studio.session)).filter((other) => !known.has(other));
    if (isJoined) await inaudibly(studio, { type: 'joinClips', clips: [id, ...added] });
  },

  async splitAndJoinNotes(studio, draw) {
    const noteClips = () => studio.session.tracks.flatMap((track) => track.noteClips);
    const known = new Set(idsOf(noteClips()));
    const { id, start, length } = inFrames(
      studio.session,
      draw.pick(noteClips().filter(({ mute }) => !mute)),
    );
    if (length < 2) return false;
    await inaudibly(studio, { type: 'splitClips', clips: [id], at: start + 1 + draw.upTo(length - 1) });
    const added = idsOf(noteClips()).filter((other) => !known.has(other));
    if (draw.maybe()) await inaudibly(studio, { type: 'joinClips', clips: [id, ...added] });
  },

  async group(studio, draw) {
    const { output } = draw.track();
    await inaudibly(studio, {
      type: 'addBus',
      name: 'Group',
      members: draw.some(studio.session.tracks.filter((track) => track.output === output)),
    });
  },

  async sumFolder(studio, draw) {
    const { output, folder } = draw.track();
    const alike = studio.session.tracks.filter((track) => track.output === output && track.folder === folder);
    // A VCA that comes to work on a sum no longer works on the sends.
    if (folder !== null && alike.some(({ sends }) => sends.length > 0)) return false;
    await inaudibly(studio, { type: 'addFolder', name: 'Sum', members: draw.some(alike), bus: true });
  },

  /** The bounce stands in for its tracks. With effects that are not linear, that holds only for all of them at once. */
  async bounceInPlace(studio, draw) {
    const { session } = studio;
    const isKeyed = [...session.master.effects, ...session.master.modulators].some(
      ({ sidechain }) => sidechain !== null,
    );
    if (isKeyed || fadersOf(session).some(({ solo }) => solo) || endFrameOf(session) === 0) return false;
    const tracks = studio.isPlain ? draw.some(session.tracks) : idsOf(session.tracks);
    const task = { type: 'bounce', tracks, start: 0, end: FRAMES + 4800 };
    studio.log.push(task);
    let edit;
    if (!(await unlessRefused(async () => ({ edit } = await runTask(studio.target, task))))) return false;
    const replaced = applyEdit(applyEdit(session, edit), { type: 'removeStrips', strips: tracks });
    const sound = await studio.exported();
    expectNull(await studio.exported(replaced), sound, 'bounce');
  },

  async removeSection(studio, draw) {
    const { start, end } = draw.range();
    await rearranging(studio, { type: 'removeRanges', ranges: [{ start, end }], ripple: true }, (frame) =>
      frame < start ? frame : frame + end - start,
    );
  },

  async repeatSection(studio, draw) {
    const [range, at, ripple] = [draw.range(), draw.frame(), draw.maybe()];
    const frames = range.end - range.start;
    const excerpt = excerptOf(studio.session, {
      ...range,
      tracks: idsOf(studio.session.tracks),
      withAutomation: false,
    });
    await rearranging(studio, { type: 'paste', excerpt, at, ripple }, (frame) => {
      if (frame >= at && frame < at + frames) return range.start + frame - at;
      return frame >= at && ripple ? frame - frames : frame;
    });
  },

  undoOrRedo(studio, draw) {
    studio.position = Math.max(0, Math.min(studio.states.length - 1, studio.position + draw.upTo(6) - 3));
    expect(studio.store.goTo(studio.position)).toBe(true);
  },

  restart(studio) {
    studio.reopen();
    expect(studio.store.warnings).toEqual([]);
  },

  async snapshot(studio) {
    const name = `Mix ${studio.snapshots.size}`;
    saveSnapshot(studio.store.folder, name, studio.session);
    studio.snapshots.set(name, await studio.exported());
  },

  async restore(studio, draw) {
    const [name, sound] = draw.pick([...studio.snapshots]);
    studio.store.commit(`Restore ${name}`, readSnapshot(studio.store.folder, name));
    studio.noteStep();
    expectNull(await studio.exported(), sound, name);
  },

  /** Work goes on in the unpacked copy, whose history and snapshots must be whole. */
  async packAndUnpack(studio) {
    const [sound, place] = [await studio.exported(), scratchFolder()];
    await packSession(studio.store.folder, join(place, 'song.tar.bz2'));
    await unpackArchive(join(place, 'song.tar.bz2'), join(place, 'song'));
    studio.reopen(join(place, 'song'));
    expect(isDeepStrictEqual(await studio.exported(), sound), 'the same samples').toBe(true);
  },
};
