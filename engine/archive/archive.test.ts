import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pack } from 'tar-stream';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fileOf, newPath, run, writeAll } from '../../test/rig/audio-files.ts';
import { noise, seededRandom } from '../../test/rig/signals.ts';
import { scratchFolder } from '../../test/rig/tools.ts';
import { CancelledError, WavedeskError } from '../errors.ts';
import { createAudioWriter } from '../formats/create.ts';
import { applyEdit } from '../session/edits/apply.ts';
import { TAKE_RECOVERED } from '../store/load.ts';
import { noteRecording } from '../store/pending-takes.ts';
import { SessionStore } from '../store/store.ts';
import { packSession, testArchive, unpackArchive } from './index.ts';

const audio = async (seed, frames = 50_000) =>
  fs.readFileSync(await writeAll('wav', [noise(frames, { seed })]));
const sessionOf = (...files) =>
  JSON.stringify({
    version: 1,
    tracks: files.map((file, index) => ({ name: `T${index}`, clips: [{ file }] })),
  });
const bzip2 = (bytes, level = 9) => run('bzip2', `-${level}c`, fileOf(bytes)).stdout;

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), bytes);
  }
  return folder;
}

const asText = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]),
  );

function contentsOf(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => !fs.lstatSync(join(folder, name)).isDirectory());
  return asText(Object.fromEntries(names.map((name) => [name, fs.readFileSync(join(folder, name))])));
}

async function archiveOf(...entries) {
  const tar = pack();
  for (const [header, body = ''] of entries) tar.entry(header, body);
  tar.finalize();
  return fileOf(bzip2(await buffer(tar)));
}

const longName = `audio/${'日本語'.repeat(20)}.wav`;
const files = {
  'session.json': sessionOf('audio/a.wav', 'audio/b.wav', longName),
  'audio/a.wav': await audio(1),
  'audio/b.wav': await audio(2, 100_000),
  [longName]: await audio(3),
  'empty.txt': '',
};
const session = folderOf({ ...files, 'cache/peaks': 'made again', 'history/lock': '{}' });
const ours = newPath('tar.bz2');
await packSession(session, ours);
const theirTar = run(
  'tar',
  '-c',
  '--sort=name',
  '-C',
  folderOf(Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`song/${name}`, bytes]))),
  './song',
).stdout;

test('tar and bzip2 open ours, and so do we', async () => {
  expect(run('bzip2', '-t', ours).complaints).toBe('');
  const [byTar, byUs] = [scratchFolder(), join(scratchFolder(), 'new/song')];
  expect(run('tar', '-xjf', ours, '-C', byTar).complaints).toBe('');
  const progress = [];
  expect(
    await unpackArchive(ours, byUs, { onProgress: (fraction) => progress.push(fraction) }),
  ).toMatchObject({ isIntact: true, warnings: [] });
  expect(contentsOf(byTar)).toEqual(asText(files));
  expect(contentsOf(byUs)).toEqual(asText(files));
  expect(progress).toEqual(progress.toSorted((first, second) => first - second));
  expect(progress.at(-1)).toBe(1);
});

test('we open theirs, in concatenated streams and under a folder', async () => {
  const archive = fileOf(
    bzip2(theirTar.subarray(0, 250_001), 1),
    bzip2(Buffer.alloc(0)),
    bzip2(theirTar.subarray(250_001)),
    'trailing junk',
  );
  const folder = scratchFolder();
  expect(await unpackArchive(archive, folder)).toMatchObject({ isIntact: true, warnings: [] });
  expect(contentsOf(folder)).toEqual(asText(files));
});

test('audio from elsewhere is gathered under names that do not clash, and the session stays as it is', async () => {
  const [inside, first, second] = await Promise.all([4, 5, 6].map((seed) => audio(seed, 100)));
  const root = folderOf({ 'song/audio/kick.wav': inside, 'one/kick.wav': first, 'two/Kick.wav': second });
  const text = sessionOf(
    join(root, 'song/audio/kick.wav'),
    '../one/kick.wav',
    join(root, 'two/Kick.wav'),
    join(root, 'one/kick.wav'),
  );
  fs.writeFileSync(join(root, 'song/session.json'), text);
  const archive = join(root, 'song/song.tar.bz2');
  await packSession(join(root, 'song'), archive);
  const { files: names } = await packSession(join(root, 'song'), archive, { overwrite: true });
  expect(names).toEqual(['session.json', 'audio/kick.wav', 'audio/kick-2.wav', 'audio/Kick-3.wav']);
  const folder = scratchFolder();
  execFileSync('tar', ['-xjf', archive, '-C', folder]);
  const { tracks } = JSON.parse(fs.readFileSync(join(folder, 'session.json'), 'utf8'));
  expect(tracks.map(({ clips }) => fs.readFileSync(join(folder, clips[0].file)))).toEqual([
    inside,
    first,
    second,
    first,
  ]);
  expect(fs.readFileSync(join(root, 'song/session.json'), 'utf8')).toBe(text);
});

test('a session is not packed with audio missing, or with an outside file that is not audio', async () => {
  await expect(packSession(folderOf({ 'session.json': sessionOf('gone.wav') }), newPath())).rejects.toThrow(
    'missing: gone.wav',
  );
  await expect(
    packSession(folderOf({ 'session.json': sessionOf(fileOf('a private letter')) }), newPath()),
  ).rejects.toThrow('not an audio file');
});

test('unsaved edits, the history and a take that a crash cut off all travel', async () => {
  const [folder, archive, restored] = [folderOf(files), newPath('tar.bz2'), scratchFolder()];
  const store = SessionStore.open(folder);
  onTestFinished(() => store.close());
  store.commit(
    'Quieter',
    applyEdit(store.session, { type: 'setParam', strip: 'T0', param: 'gainDb', value: -7 }),
  );
  const takes = [{ id: 'Voice', name: 'Voice', inputs: [0], file: 'audio/take.wav' }];
  noteRecording(folder, { takes, punch: null, passes: [{ start: 500, offset: 0 }] });
  const writer = await createAudioWriter(join(folder, takes[0].file), {
    sampleRate: 48_000,
    channelCount: 1,
    inPlace: true,
  });
  onTestFinished(() => writer.abort());
  writer.write([noise(9000)], 9000);
  writer.updateHeader();
  writer.write([noise(100)], 100);

  expect((await packSession(folder, archive)).warnings).toEqual([TAKE_RECOVERED]);
  await unpackArchive(archive, restored);
  const reopened = SessionStore.open(restored);
  onTestFinished(() => reopened.close());
  const [first, , , voice] = reopened.session.tracks;
  expect([first.gainDb, voice.clips]).toMatchObject([
    -7,
    [{ file: takes[0].file, start: 500, length: 9000 }],
  ]);
  expect(reopened.history.labels[0]).toBe('Quieter');
  expect(run('sox', join(restored, takes[0].file), '-n').complaints).toBe('');
});

test('cancelling leaves nothing behind', async () => {
  const folder = scratchFolder();
  for (const work of [
    (options) => packSession(session, join(folder, 'a.tar.bz2'), options),
    (options) => unpackArchive(ours, join(folder, 'a/b'), options),
  ]) {
    const controller = new AbortController();
    await expect(
      work({ signal: controller.signal, onProgress: (fraction) => fraction > 0.4 && controller.abort() }),
    ).rejects.toThrow(CancelledError);
  }
  expect(fs.readdirSync(folder)).toEqual([]);
});

describe('a damaged archive', () => {
  const { 'audio/b.wav': _lost, ...others } = files;

  test.each([
    ['ours', () => fs.readFileSync(ours)],
    ['theirs', () => bzip2(theirTar, 1)],
  ])('of %s gives up the files that are whole, and names the other', async (_name, make) => {
    const bytes = make();
    bytes[bytes.length >> 1] ^= 1;
    const folder = scratchFolder();
    const result = await unpackArchive(fileOf(bytes), folder);
    expect(result).toMatchObject({ isIntact: false, lost: ['audio/b.wav'] });
    expect(contentsOf(folder)).toEqual(asText(others));
    expect(await testArchive(fileOf(bytes))).toEqual(result);
  });

  test('that is cut off names all that is missing', async () => {
    const bytes = fs.readFileSync(ours);
    expect(await testArchive(fileOf(bytes.subarray(0, bytes.length >> 1)))).toMatchObject({
      files: ['session.json', 'audio/a.wav'],
      lost: ['audio/b.wav', longName],
    });
    expect(await testArchive(fileOf(bytes.subarray(0, -2)))).toMatchObject({ isIntact: false, lost: [] });
  });

  test('never crashes, hangs or gives a wrong file', async () => {
    const small = {
      'session.json': sessionOf(),
      'a.txt': 'first '.repeat(99),
      'b.txt': 'second '.repeat(99),
    };
    const archive = newPath();
    await packSession(folderOf(small), archive);
    const random = seededRandom(7);
    for (let round = 0; round < 60; round++) {
      // Every other round damages the tar headers under sound compression.
      const isInner = round % 2 === 1;
      const bytes = isInner ? run('bzip2', '-dc', archive).stdout : fs.readFileSync(archive);
      bytes[Math.floor(random() * (isInner ? 200 : bytes.length)) + (isInner ? 1024 : 0)] ^=
        1 + Math.floor(random() * 255);
      const folder = scratchFolder();
      await unpackArchive(fileOf(isInner ? bzip2(bytes) : bytes), folder).catch((error) =>
        expect(error).toBeInstanceOf(WavedeskError),
      );
      expect(asText(small)).toMatchObject(contentsOf(folder));
    }
  });
});

test('no entry lands outside the folder', async () => {
  const root = scratchFolder();
  const archive = await archiveOf(
    [{ name: '../up.txt' }, 'x'],
    [{ name: 'a/../../up.txt' }, 'x'],
    [{ name: '..\\up.txt' }, 'x'],
    [{ name: join(root, 'absolute.txt') }, 'x'],
    [{ name: 'door', type: 'symlink', linkname: root }],
    [{ name: 'door/through.txt' }, 'x'],
    [{ name: 'hard', type: 'link', linkname: fileOf('private') }],
    [{ name: 'copy.txt', type: 'link', linkname: 'door/through.txt' }],
  );
  const { isIntact, refused } = await unpackArchive(archive, join(root, 'song'));
  expect([isIntact, refused.length]).toEqual([false, 6]);
  expect(contentsOf(root)).toEqual(asText({ 'song/door/through.txt': 'x', 'song/copy.txt': 'x' }));
});

test('a link in the folder is not followed, and files are replaced only on request', async () => {
  const [outside, linked, used] = [scratchFolder(), scratchFolder(), folderOf({ 'empty.txt': 'mine' })];
  fs.symlinkSync(outside, join(linked, 'audio'));
  await expect(unpackArchive(ours, linked, { overwrite: true })).rejects.toThrow('is in the way');
  await expect(unpackArchive(ours, used)).rejects.toThrow('already exists');
  expect([fs.readdirSync(outside), contentsOf(used)]).toEqual([[], asText({ 'empty.txt': 'mine' })]);
  await unpackArchive(ours, used, { overwrite: true });
  expect(contentsOf(used)).toEqual(asText(files));
});

test('an entry past the limit is refused from its header', async () => {
  const tar = pack();
  tar.entry({ name: 'huge', size: 2 ** 39 }).on('error', () => undefined);
  const { value: header } = await tar[Symbol.asyncIterator]().next();
  await expect(testArchive(fileOf(bzip2(header)))).rejects.toThrow('limit of 256 GiB');
  const zeros = bzip2(Buffer.alloc(2 ** 20));
  const progress = [];
  const long = fileOf(bzip2(header), ...Array.from({ length: 500 }, () => zeros));
  await expect(testArchive(long, { onProgress: (part) => progress.push(part) })).rejects.toThrow(
    'limit of 256 GiB',
  );
  expect(progress.length).toBeLessThan(5);
  await expect(testArchive(fileOf('plain text'))).rejects.toThrow('not a .tar.bz2');
});

test('files keep their modes, within the umask and without special bits', async () => {
  const [folder, archive, restored] = [
    folderOf({ 'session.json': sessionOf(), run: '', kept: '' }),
    newPath(),
    scratchFolder(),
  ];
  const modes = { 'session.json': 0o600, run: 0o4755, kept: 0o444 };
  for (const [name, mode] of Object.entries(modes)) fs.chmodSync(join(folder, name), mode);
  const store = SessionStore.open(folder);
  store.apply({ type: 'addTrack', name: 'A' });
  store.close();
  await packSession(folder, archive);
  await unpackArchive(archive, restored);
  for (const [name, mode] of Object.entries(modes))
    expect(fs.statSync(join(restored, name)).mode & 0o7777, name).toBe(mode & 0o777 & ~process.umask());
});

describe('recovery', async () => {
  const long = await audio(7, 300_001);
  const contents = { 'session.json': sessionOf('a.wav'), 'a.wav': long };
  const packed = async (more = {}) => {
    const archive = newPath();
    await packSession(folderOf({ ...contents, ...more }), archive, { level: 1 });
    return fs.readFileSync(archive);
  };
  const tarred = (more = {}) =>
    bzip2(
      run('tar', '-c', '-C', folderOf({ ...contents, ...more }), ...Object.keys({ ...contents, ...more }))
        .stdout,
      1,
    );

  async function recover(bytes, ...places) {
    for (const place of places) bytes[Math.floor(place * bytes.length)] ^= 1;
    const folder = scratchFolder();
    const result = await unpackArchive(fileOf(bytes), folder, { recover: true });
    const mended = fs.readFileSync(join(folder, 'a.wav'));
    // Every byte is right, or zero.
    expect([mended.length, mended.some((byte, at) => byte !== 0 && byte !== long[at])]).toEqual([
      long.length,
      false,
    ]);
    const wrongBytes = mended.filter((byte, at) => byte !== long[at]).length;
    expect(wrongBytes / result.recovered[0].lostBytes).toBeCloseTo(1, 1);
    return { ...result, fragmentBytes: result.fragments.map((name) => fs.readFileSync(join(folder, name))) };
  }

  test('of ours loses one block for each damaged byte, at the level that was asked for', async () => {
    const bytes = await packed();
    expect([bytes.toString('latin1', 0, 4), run('bzip2', '-t', fileOf(bytes)).complaints]).toEqual([
      'BZh1',
      '',
    ]);
    expect(await recover(bytes, 0.02, 0.6)).toMatchObject({
      isIntact: false,
      recovered: [{ name: 'a.wav', lostBytes: 160_000 }],
      fragments: [],
    });
    await expect(packSession(session, newPath(), { level: 10 })).rejects.toThrow('from 1 to 9');
  });

  test.each([[{}], [{ 'b.txt': 'after' }]])(
    'of theirs counts back from the end of the file (%j)',
    async (more) => {
      const { recovered, fragments } = await recover(tarred(more), 0.5);
      expect([recovered[0].lostBytes < 101_000, fragments]).toEqual([true, []]);
    },
  );

  test('keeps apart what lies between two losses in theirs, or follows a lost header', async () => {
    const between = await recover(tarred(), 0.3, 0.7);
    expect(between.fragmentBytes.map((bytes) => long.includes(bytes))).toEqual([true]);
    const next = await audio(8, 60_000);
    const afterHeader = await recover(tarred({ 'b.wav': next }), long.length / (long.length + next.length));
    expect(afterHeader.fragmentBytes.map((bytes) => next.includes(bytes.subarray(0, 1000)))).toEqual([true]);
  });

  test('of an archive that is cut off keeps the start', async () => {
    const bytes = await packed();
    const { recovered } = await recover(bytes.subarray(0, bytes.length >> 1));
    expect(recovered[0].lostBytes).toBeLessThan(long.length / 2 + 90_000);
  });
});
