// Offline mode, with sndio's own aucat as the judge wherever the two should agree.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { startAucat } from '../rig/aucat.ts';
import { run, tones, worstDifference } from '../rig/audio-files.ts';
import { makePipe } from '../rig/named-pipes.ts';
import { listing } from '../rig/projects.ts';
import { amplitudeAt, noise, peak, sine, toDb } from '../rig/signals.ts';
import { cliPath, scratchFolder, soxRead, soxWrite, wavedesk } from '../rig/tools.ts';
import { waitUntil } from '../rig/virtual-card.ts';

const sources = scratchFolder();
const pcm = (bits) => ({ format: ['-t', 'wavpcm', '-b', String(bits)] });
soxWrite(join(sources, 'stereo.wav'), tones(2, 9000), pcm(16));
soxWrite(join(sources, 'mono.wav'), [noise(12_000, { amplitude: 0.3 })], pcm(24));
soxWrite(join(sources, 'quad.wav'), tones(4, 6000), pcm(16));
soxWrite(join(sources, 'stereo.aiff'), tones(2, 7000), { format: ['-b', '24'] });
soxWrite(join(sources, 'stereo.au'), tones(2, 8000), { format: ['-e', 'u-law'] });
soxWrite(join(sources, 'wide.wav'), [noise(5000), noise(5000, { seed: 2, amplitude: 1e-6 })], pcm(32));
soxWrite(join(sources, 'high.wav'), [sine(15_000, 24_000)], pcm(24));

function folderWithSources() {
  const folder = scratchFolder();
  for (const name of listing(sources)) symlinkSync(join(sources, name), join(folder, name));
  return folder;
}

function ours(line, folder = folderWithSources()) {
  const { status, stderr } = wavedesk(['aucat', '-n', ...line.split(' ')], { cwd: folder });
  return { status, stderr, folder, read: (name) => soxRead(join(folder, name)) };
}

function sndio(line, folder = folderWithSources()) {
  execFileSync('aucat', ['-n', ...line.split(' ')], { cwd: folder });
  return folder;
}

const STEP = 2 ** -23;

describe('the same command line through both programs', () => {
  test.each([
    [
      'mixes files of every kind',
      '-i stereo.wav -i mono.wav -i stereo.aiff -i stereo.au -o a.wav -o b.au',
      0,
    ],
    ['splits channels', '-i quad.wav -c 0:0 -o a.wav -c 1:1 -o b.wav -c 2:3 -o c.wav -c 2:5 -o d.wav', 0],
    ['places channels', '-c 1:1 -i mono.wav -c 2:3 -i stereo.wav -c 0:3 -o a.wav', 0],
    ['joins channels', '-i quad.wav -j on -c 0:0 -o a.wav -c 0:1 -o b.wav -j off -o c.wav', STEP],
    ['expands channels', '-j on -i mono.wav -i stereo.wav -c 0:3 -o a.wav', 0],
    ['places files in time', '-p 1000 -i stereo.wav -p 9500 -i mono.wav -p 0 -o a.wav -p 700 -o b.wav', 0],
    // sndio's table of volumes has 15 bits, and it truncates where we round.
    ['sets volumes', '-v 100 -i stereo.wav -v 1 -i mono.wav -v 64 -i stereo.aiff -o a.wav', 2 ** -15],
    ['narrows samples', '-i mono.wav -e s16 -o a.wav -e s16be -o b.au', 2 ** -15],
    ['takes the type from -h', '-b 1024 -i stereo.wav -h au -o a.au -h wav -e s32 -o b.wav', 0],
  ])('%s', (_what, line, tolerance) => {
    const [mine, theirs] = [ours(line), sndio(line)];
    expect(mine.status, mine.stderr).toBe(0);
    for (const [, name] of line.matchAll(/-o (\S+)/g)) {
      const [actual, expected] = [mine.read(name), soxRead(join(theirs, name))];
      expect(actual.sampleRate).toBe(expected.sampleRate);
      expect(worstDifference(actual.channels, expected.channels), name).toBeLessThanOrEqual(tolerance);
    }
  });

  const LAYOUTS = 's16 u16be s18le s20be3msb s20le3lsb s24 s24le3 u24be3 s24le4lsb u24be4lsb s32be'.split(
    ' ',
  );

  test('writes every layout byte for byte', () => {
    const line = `-i stereo.wav ${LAYOUTS.map((layout) => `-e ${layout} -o ${layout}.raw`).join(' ')}`;
    const folders = [ours(line).folder, sndio(line)];
    for (const layout of LAYOUTS) {
      const [actual, expected] = folders.map((folder) => readFileSync(join(folder, `${layout}.raw`)));
      expect(actual.equals(expected), layout).toBe(true);
    }
  });

  test('reads every layout', () => {
    const layouts = [...LAYOUTS, 'u8', 's8'];
    const folder = sndio(
      `-i mono.wav -c 0:0 ${layouts.map((layout) => `-e ${layout} -o ${layout}`).join(' ')}`,
    );
    const inputs = layouts.map((layout, index) => `-c ${index}:${index} -e ${layout} -i ${layout}`).join(' ');
    const line = (name) => `${inputs} -c 0:${layouts.length - 1} -e s24 -o ${name}`;
    const { read } = ours(line('ours.au'), folder);
    sndio(line('theirs.au'), folder);
    // sndio leaves sound in the padding of an 18-bit or 20-bit sample, and reads it back.
    expect(worstDifference(read('ours.au').channels, read('theirs.au').channels)).toBeLessThanOrEqual(
      2 ** -17,
    );
  });

  test('sndio reads what we write', () => {
    const { folder, read } = ours('-i stereo.wav -o a.wav -o a.aiff -o a.au');
    sndio('-i a.wav -c 2:3 -i a.aiff -c 4:5 -i a.au -c 0:5 -o all.au', folder);
    const { channels } = read('stereo.wav');
    expect(worstDifference(read('all.au').channels, [...channels, ...channels, ...channels])).toBe(0);
  });
});

describe("the limits in sndio's BUGS section", () => {
  test('resampling neither aliases nor dulls, and keeps the length', () => {
    const { read } = ours('-c 0:0 -i high.wav -r 22050 -o low.wav -r 44100 -o cd.wav');
    const [[low], [cd]] = [read('low.wav').channels, read('cd.wav').channels];
    expect([low.length, cd.length]).toEqual([11_025, 22_050]);
    expect(toDb(peak(low.subarray(2000, -2000)))).toBeLessThan(-120);
    expect(amplitudeAt(cd, 15_000, 44_100)).toBeCloseTo(0.5, 4);
  });

  test('32-bit samples pass bit for bit', () => {
    const { folder } = ours('-i wide.wav -e s32 -o a.raw');
    const expected = run('sox', join(folder, 'wide.wav'), '-t', 's32', '-').stdout;
    expect(readFileSync(join(folder, 'a.raw')).equals(expected)).toBe(true);
  });

  test('a container takes any encoding, and other containers work', () => {
    const { read } = ours('-i stereo.wav -e u20be3 -o a.wav -o a.aiff -e f32 -o b.wav -e s16 -o a.flac');
    for (const name of ['a.wav', 'a.aiff', 'b.wav', 'a.flac'])
      expect(worstDifference(read(name).channels, read('stereo.wav').channels), name).toBe(0);
  });

  test('files with headers pass through pipes', () => {
    const folder = folderWithSources();
    makePipe(join(folder, 'named'));
    const aucat = '"$0" "$1" aucat -n';
    const script = `sox stereo.wav -t au - | ${aucat} -i - -h wav -o named & ${aucat} -i named -h aiff -o - | cat > a.aiff`;
    execFileSync('sh', ['-c', script, process.execPath, cliPath], { cwd: folder });
    const [actual, expected] = ['a.aiff', 'stereo.wav'].map((name) => soxRead(join(folder, name)).channels);
    expect(worstDifference(actual, expected)).toBe(0);
  });
});

describe('the older flags', () => {
  test('capitals set outputs only', () => {
    const folder = sndio('-i stereo.wav -e s16 -o in.raw');
    const line = '-C 1:1 -E u8 -H wav -R 24000 -X sync -x error -z 480 -e s16 -i in.raw -o out';
    const { sampleRate, channels } = ours(line, folder).read('out');
    expect([sampleRate, channels.length, channels[0].length]).toEqual([24_000, 1, 4500]);
    expect(`${run('soxi', '-b', join(folder, 'out')).stdout}`).toBe('8\n');
    expect(amplitudeAt(channels[0], 480, 24_000)).toBeCloseTo(0.6, 2);
  });

  test('-w on lowers a mix that would clip', () => {
    expect(ours('-i stereo.wav -i stereo.wav -o a.wav').stderr).toMatch(/a\.wav: \d+ samples clipped/);
    const { read, stderr } = ours('-w on -i stereo.wav -i stereo.wav -o a.wav');
    expect(stderr).toBe('');
    expect(worstDifference(read('a.wav').channels, read('stereo.wav').channels)).toBe(0);
  });
});

describe('endings', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
    '%s finishes the file while its pipe is silent',
    async (signal) => {
      const folder = scratchFolder();
      const aucat = startAucat(folder, '-n -e s16 -i - -o a.wav');
      aucat.child.stdin.write(Buffer.alloc(2 ** 20, 0x10));
      await waitUntil(
        () => listing(folder).some((name) => statSync(join(folder, name)).size > 2 ** 19),
        'audio',
      );
      expect(await aucat.end(signal), aucat.stderr).toBe(0);
      expect(listing(folder)).toEqual(['a.wav']);
      const { stdout, complaints } = run('sox', join(folder, 'a.wav'), '-t', 's16', '-');
      expect(complaints).toBe('');
      expect(stdout.length).toBeGreaterThan(2 ** 19 - 100);
      expect(stdout.every((byte) => byte === 0x10)).toBe(true);
    },
  );

  test('a reader that leaves ends an endless run', async () => {
    const aucat = startAucat(scratchFolder(), '-n -i /dev/zero -o -');
    await once(aucat.child.stdout, 'data');
    aucat.child.stdout.destroy();
    expect([await aucat.status, aucat.stderr]).toEqual([0, '']);
  });

  test.each([
    ['-i stereo.wav', 2, /at least one -i and one -o/],
    ['-e s33 -i stereo.wav -o old.wav', 2, /"s33" is not an encoding/],
    ['-c 3:1 -i stereo.wav -o old.wav', 2, /range such as 0:1/],
    ['-i missing.wav -o old.wav', 1, /missing\.wav/],
    ['-i stereo.wav -o old.wav -o nowhere/a.wav', 1, /nowhere/],
  ])('%s fails, and leaves the older file', (line, expectedStatus, message) => {
    const folder = folderWithSources();
    writeFileSync(join(folder, 'old.wav'), 'precious');
    const before = listing(folder);
    expect(ours(line, folder)).toMatchObject({
      status: expectedStatus,
      stderr: expect.stringMatching(message),
    });
    expect([listing(folder), readFileSync(join(folder, 'old.wav'), 'utf8')]).toEqual([before, 'precious']);
  });
});
