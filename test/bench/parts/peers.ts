// The same jobs on Wavedesk and on the native tools. Where a tool has several fair command lines, its fastest counts.
import { checkFilesAgree, checkLoudnessAgrees } from '../agreement.ts';
import { STRIP, makeMusic, makeResponse, makeTracks, writeSession } from '../inputs.ts';
import { verdictOf } from '../verdict.ts';
import { race, run, wavedeskCommand } from '../processes.ts';

const tool = (name, line, output?) => ({
  name,
  command: [...line.split(' '), ...(output ? [output] : [])],
  output,
});
const wavedesk = (line, output = 'ours.wav') => ({
  name: 'Wavedesk',
  command: wavedeskCommand(`${line} ${output}`),
  output,
});

/** Without `-max_size`, FFmpeg reads WAV in tiny packets and takes several times as long. */
function ffmpeg(name, files, options, output = 'ffmpeg.wav') {
  const inputs = files.map((file) => `-max_size 98304 -i ${file}`).join(' ');
  return tool(name, `ffmpeg -nostdin -hide_banner -nostats ${inputs} ${options}`, output);
}

const ON_ALL_OR_ONE_THREAD = ['-filter_complex', '-filter_complex_threads 1 -filter_complex'];

function ffmpegMixes(files, chain?) {
  const chains = chain ? files.map((_, index) => `[${index}]${chain}[t${index}];`).join('') : '';
  const labels = files.map((_, index) => `[${chain ? 't' : ''}${index}]`).join('');
  const graph = `${chains}${labels}amix=inputs=${files.length}:normalize=0`;
  return (chain ? ON_ALL_OR_ONE_THREAD : ['-filter_complex']).map((flag) =>
    ffmpeg('FFmpeg', files, `${flag} ${graph} -c:a pcm_s24le`),
  );
}

const soxMix = (inputs) => ({
  name: 'SoX',
  command: [
    'sox',
    '-D',
    '--buffer',
    '65536',
    '-m',
    ...inputs.flatMap((input) => ['-v', '1', input]),
    '-b',
    '24',
    'sox.wav',
  ],
  output: 'sox.wav',
});

const mixSession = (files, effects) =>
  writeSession(
    'mix.json',
    files.map((file) => ({ clips: [{ file }], effects })),
  );

/** For each of our commands, how it fared against each peer's fastest. `differenceFrom` checks that they agree. */
function contest(ours, peers, differenceFrom) {
  console.error(ours[0].job);
  const results = race([...ours, ...peers]);
  const theirs = results.slice(ours.length).sort((a, b) => a.seconds - b.seconds);
  const fastest = theirs.filter((peer) => peer === theirs.find(({ name }) => name === peer.name));
  return results.slice(0, ours.length).map((mine) => ({
    ...mine,
    peers: fastest.map((peer) => ({
      ...peer,
      speed: peer.seconds / mine.seconds,
      difference: differenceFrom(peer, mine),
    })),
  }));
}

function plainMix(files) {
  const aucat = tool(
    'aucat',
    `aucat -n -b 16384 ${files.map((file) => `-i ${file}`).join(' ')} -e s24le3 -o`,
    'aucat.wav',
  );
  return contest(
    [
      {
        job: 'Mix 32 stereo 24-bit tracks of 60 s',
        goals: [{ least: 1.5, aim: 2 }],
        ...wavedesk(`render ${mixSession(files, [])} -o`),
      },
    ],
    [...ffmpegMixes(files), aucat, soxMix(files)],
    // Debian's aucat mixes in 16 or 24 bits, by release.
    ({ name, output }) => checkFilesAgree('ours.wav', output, name === 'aucat' ? -60 : -120),
  );
}

const FFMPEG_FILTERS = [
  'highpass=f=80:t=q:w=0.7071',
  'equalizer=f=1000:t=q:w=1:g=3',
  'lowshelf=f=200:t=q:w=0.7071:g=-2',
  'highshelf=f=8000:t=q:w=0.7071:g=2',
].join();
const FFMPEG_COMPRESSOR = 'acompressor=threshold=0.01:ratio=4:attack=10:release=100:knee=2:detection=peak';
const SOX_FILTERS = 'highpass 80 0.7071q equalizer 1000 1q 3 bass -2 200 0.7071q treble 2 8000 0.7071q';
const SOX_COMPRESSOR = 'compand 0.01,0.1 6:-40,-40,0,-30';

function stripMix(files) {
  // SoX gets a process for each track, and so every core.
  const piped = (some, effects) =>
    soxMix(some.map((file) => `|sox -V1 --buffer 65536 ${file} -p ${effects}`));
  // No two compressors are alike, so the filters are compared without them, on two of the tracks.
  const pair = files.slice(0, 2);
  const filtersAlone = { FFmpeg: ffmpegMixes(pair, FFMPEG_FILTERS)[0], SoX: piped(pair, SOX_FILTERS) };
  run(wavedesk(`render ${mixSession(pair, STRIP.slice(0, -1))} -o`, 'filtered.wav'));
  return contest(
    [
      {
        job: 'The same with four filters and a compressor on each',
        goals: [{ least: 5, aim: 10 }],
        ...wavedesk(`render ${mixSession(files, STRIP)} -o`),
      },
    ],
    [
      ...ffmpegMixes(files, `${FFMPEG_FILTERS},${FFMPEG_COMPRESSOR}`),
      piped(files, `${SOX_FILTERS} ${SOX_COMPRESSOR}`),
    ],
    ({ name, output }) => {
      run(filtersAlone[name]);
      return `${checkFilesAgree('filtered.wav', output, -110)}, filters alone`;
    },
  );
}

function rateConversion() {
  const file = makeMusic('44100.wav', 300, '-r 44100 -e float -b 32');
  return contest(
    [
      {
        job: '5 min of stereo from 44.1 to 48 kHz at `best`',
        goals: [
          { against: 'SoX', least: 1 },
          { against: 'libsamplerate', least: 10 },
          { against: 'FFmpeg', aim: 1 },
        ],
        ...wavedesk(`convert --rate 48000 ${file}`),
      },
    ],
    [
      ffmpeg('FFmpeg, soxr', [file], '-af aresample=48000:resampler=soxr:precision=28 -c:a pcm_f32le'),
      { ...tool('SoX `rate -v`', `sox -D --buffer 65536 ${file} sox.wav rate -v 48000`), output: 'sox.wav' },
      {
        ...tool('SoX `rate -v`', `sox -D --multi-threaded --buffer 131072 ${file} sox.wav rate -v 48000`),
        output: 'sox.wav',
      },
      tool('libsamplerate', `sndfile-resample -to 48000 -c 0 ${file}`, 'src.wav'),
    ],
    // Each converter ends its band in its own way.
    ({ output }) => `${checkFilesAgree('ours.wav', output, -110, 'sinc -a 150 -18k trim 1 28')}, to 18 kHz`,
  );
}

function convolution(file) {
  const response = makeResponse('response.wav', 3);
  // FFmpeg has no way to spread its work evenly, so it may take any length of partition. It halves its output.
  const afirs = [8192, 32_768].flatMap((frames) =>
    ON_ALL_OR_ONE_THREAD.map((flag) =>
      ffmpeg(
        'FFmpeg `afir`',
        [file, response],
        `${flag} afir=gtype=none:wet=0.5:minp=${frames}:maxp=${frames}:precision=float -c:a pcm_s24le`,
      ),
    ),
  );
  const ours = [
    ['Convolve 10 min with a 3 s response', 32_768],
    ['The same at the default latency, which is fit for playing live', 'auto'],
  ].map(([job, latency]) => {
    const effects = [{ type: 'convolver', params: { file: response, normalize: false, latency } }];
    const session = writeSession(`${latency}.json`, [{ clips: [{ file }], effects }]);
    return { job, goals: [{ least: 1, aim: 1.5 }], ...wavedesk(`render ${session} -o`, `${latency}.wav`) };
  });
  return contest(ours, afirs, (theirs, mine) =>
    checkFilesAgree(mine.output, theirs.output, -110, 'trim 0 599'),
  );
}

function stretching() {
  const file = makeMusic('minute.wav', 60);
  const session = writeSession('stretch.json', [{ clips: [{ file, stretch: 1.5, stretchMode: 'studio' }] }]);
  const ours = {
    job: 'Stretch 1 min of stereo to 1.5 times its length',
    goals: [{ least: 2, aim: 4 }],
    ...wavedesk(`render ${session} -o`),
  };
  return contest(
    [{ ...ours, cache: 'cache' }],
    [tool('`rubberband -3`', `rubberband -q -3 -t 1.5 ${file}`, 'r3.wav')],
    () => 'see [quality](quality.md#studio-stretch)',
  );
}

function loudness(file) {
  return contest(
    [
      {
        job: 'Loudness and true peak of 10 min',
        goals: [{ least: 2, aim: 5 }],
        name: 'Wavedesk',
        command: wavedeskCommand(`analyze ${file} --json`),
      },
    ],
    [ffmpeg('FFmpeg `ebur128`', [file], '-af ebur128=peak=true:framelog=verbose -f null', 'null')],
    (theirs, ours) => checkLoudnessAgrees(ours.stdout, theirs.stderr),
  );
}

/** A goal with no peer named is against the fastest. */
function judge({ goals, peers }, peer) {
  const goal = goals.find(({ against = peers[0].name }) => peer.name.startsWith(against));
  return goal ? verdictOf(peer.speed, goal) : ['', ''];
}

export default function () {
  const tracks = makeTracks(32, 60);
  const long = makeMusic('long.wav', 600);
  const results = [
    ...plainMix(tracks),
    ...stripMix(tracks),
    ...rateConversion(),
    ...convolution(long),
    ...loudness(long),
    ...stretching(),
  ];
  const rows = results.flatMap((result) =>
    result.peers.map((peer, index) => [
      ...(index === 0 ? [result.job, result.seconds.toFixed(2)] : ['', '']),
      peer.name,
      peer.seconds.toFixed(2),
      `${peer.speed.toFixed(2)}x`,
      ...judge(result, peer),
      peer.difference,
    ]),
  );
  return [
    [['Job', 'Wavedesk (s)', 'Peer', 'Peer (s)', 'Speed', 'Target', 'Result', 'Largest difference'], ...rows],
  ];
}
