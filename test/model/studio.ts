// A session on disk, with the history that it should have, and two ways to hear it: the export, and the model.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { exportSession } from '../../engine/offline/export/export-session.ts';
import { areEqual } from '../../engine/session/diff.ts';
import { emptySession, parseSession } from '../../engine/session/parse.ts';
import { SessionStore } from '../../engine/store/store.ts';
import { noise } from '../rig/signals.ts';
import { deinterleave, scratchFolder, soxWrite } from '../rig/tools.ts';
import { plainClipOf } from './notes.ts';
import { soundOnScreen, sourceOf, widthOf } from './screen.ts';

/** How much of the song is compared. Examples start within the first 10,000 frames. */
export const FRAMES = 20_000;
export const FILES = ['audio/a.wav', 'audio/b.wav', 'audio/c.wav'];

const scratch = scratchFolder();
const CONTENTS = [[1], [2, 3], [4, 5]].map((seeds) =>
  readFileSync(
    soxWrite(
      join(scratch, 'source.wav'),
      seeds.map((seed) => noise(16_000, { seed, amplitude: 0.2 })),
    ),
  ),
);

function readFloatWav(bytes) {
  const chunks = {};
  for (let at = 12, size; at < bytes.length; at += 8 + size + (size % 2)) {
    size = bytes.readUInt32LE(at + 4);
    chunks[bytes.toString('latin1', at, at + 4)] = bytes.subarray(at + 8, at + 8 + size);
  }
  const format = chunks['fmt '];
  return { sampleRate: format.readUInt32LE(4), channels: deinterleave(chunks.data, format.readUInt16LE(2)) };
}

async function exported(target, options) {
  const path = join(scratch, 'mix.wav');
  rmSync(path, { force: true });
  await exportSession(target, {
    path,
    formats: [{ container: 'wav', encoding: 'f32' }],
    threads: 1,
    ...options,
  });
  return readFloatWav(readFileSync(path)).channels;
}

const sources = new Map();

/** Resampling and stretching have tests of their own, so the model takes their result from an export of that alone. */
async function readSource({ file, reverse, bends, ...timing }, folder, sampleRate) {
  const bytes = readFileSync(resolve(folder, file));
  const key = JSON.stringify([createHash('md5').update(bytes).digest('hex'), timing, bends, sampleRate]);
  if (!sources.has(key)) {
    const plain = readFloatWav(bytes);
    const json = {
      version: 1,
      sampleRate,
      master: { channels: plain.channels.length },
      tracks: [{ name: 'Source', clips: [{ file, ...timing, ...bends }] }],
    };
    const isPlain =
      plain.sampleRate === sampleRate &&
      timing.speed === 1 &&
      timing.stretch === 1 &&
      !timing.semitones &&
      !bends;
    sources.set(
      key,
      isPlain
        ? plain.channels
        : await exported({ folder, session: parseSession(JSON.parse(JSON.stringify(json))) }),
    );
  }
  return sources.get(key).map((channel) => (reverse ? channel.toReversed() : channel));
}

const performances = new Map();

/** Instruments have tests of their own too. The model works out the notes, and has them played from one plain clip. */
async function readInstrument(track, { sampleRate, tempo }, folder) {
  const { automationMode, instrument } = track;
  const isOwn = ({ param }) => /^(instrument|modulators)\./.test(param);
  const alone = {
    name: 'Notes',
    instrument: { ...instrument, id: undefined, sidechain: undefined },
    modulators: track.modulators.map((each) => ({ ...each, targets: each.targets.filter(isOwn) })),
    automation: track.automation.filter(isOwn),
    automationMode,
    noteClips: [plainClipOf(track)],
  };
  const key = JSON.stringify({ version: 1, sampleRate, tempo, tracks: [alone] });
  const options = { span: { start: 0, end: FRAMES }, tails: false };
  if (!performances.has(key))
    performances.set(key, await exported({ folder, session: parseSession(JSON.parse(key)) }, options));
  return performances.get(key);
}

export class Studio {
  store = SessionStore.create(scratchFolder(), emptySession());
  /** Every state that undo and redo should reach. */
  states = [this.store.session];
  position = 0;
  /** The sound of each snapshot when it was taken, by name. */
  snapshots = new Map();
  #latest = null;
  #model = null;

  constructor() {
    FILES.forEach((file, index) => writeFileSync(join(this.store.folder, file), CONTENTS[index]));
  }

  get session() {
    return this.store.session;
  }

  get target() {
    return { session: this.session, folder: this.store.folder };
  }

  apply(edit) {
    this.store.apply(JSON.parse(JSON.stringify(edit)));
    this.noteStep();
  }

  noteStep() {
    if (!areEqual(this.session, this.states[this.position]))
      this.states.splice(++this.position, Infinity, this.session);
  }

  reopen(folder = this.store.folder) {
    this.store.close();
    this.store = SessionStore.open(folder);
    this.#latest = null;
  }

  /** The export's channels. With no clip there is nothing to export. */
  async exported(session = this.session) {
    if (this.#latest?.session === session) return this.#latest.channels;
    const render = (cache) =>
      exported({ ...this.target, session }, { span: { start: 0, end: FRAMES }, tails: false, cache });
    const hasClips = session.tracks.some(({ clips, noteClips }) => clips.length + noteClips.length > 0);
    const channels = hasClips
      ? await render(true)
      : Array.from({ length: session.master.channels ?? 2 }, () => new Float32Array(FRAMES));
    if (hasClips && existsSync(join(this.store.folder, 'cache', 'mixed'))) {
      const anew = await render(false);
      const isSame = channels.every((channel, index) =>
        channel.every((sample, at) => sample === anew[index][at]),
      );
      if (!isSame) throw new Error('The export differs from one without the cache.');
    }
    this.#latest = { session, channels };
    return channels;
  }

  /** The model's channels, and how many each track has. */
  async modelled({ withNotes = true } = {}) {
    const { session } = this;
    if (this.#model?.session === session && this.#model.withNotes === withNotes) return this.#model;
    const audio = new Map();
    const keyOf = (clip) => JSON.stringify(sourceOf(clip));
    for (const clip of session.tracks.flatMap(({ clips }) => clips))
      if (!audio.has(keyOf(clip)))
        audio.set(keyOf(clip), await readSource(sourceOf(clip), this.store.folder, session.sampleRate));
    const audioOf = (clip) => audio.get(keyOf(clip));
    const widths = session.tracks.map((track) => widthOf(track, audioOf));
    const played = new Map();
    for (const track of session.tracks.filter(({ instrument }) => instrument && withNotes))
      played.set(track.id, await readInstrument(track, session, this.store.folder));
    const channels = soundOnScreen(session, audioOf, FRAMES, ({ id }) => played.get(id));
    return (this.#model = { session, withNotes, channels, widths });
  }
}
