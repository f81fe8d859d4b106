// What can be read and written. It uses no Node API.
import { WavedeskError } from '../errors.ts';

export { DITHERS, type Dither } from '../dsp/quantise/quantiser.ts';

export const ENCODINGS = ['u8', 's8', 's16', 's24', 's32', 'f32', 'f64', 'ulaw', 'alaw'] as const;
export type Encoding = (typeof ENCODINGS)[number];

export type WritableContainer =
  | 'wav'
  | 'aiff'
  | 'aifc'
  | 'au'
  | 'caf'
  | 'raw'
  | 'flac'
  | 'mp3'
  | 'vorbis'
  | 'aac'
  | 'opus'
  | 'nist'
  | 'ircam'
  | 'voc'
  | '8svx';

export interface ContainerDescription {
  readonly label: string;
  /** Without the dot. The first is the usual one. */
  readonly extensions: readonly string[];
  /** Empty for a lossy codec, which takes a bit rate or a quality instead. */
  readonly encodings: readonly Encoding[];
  readonly maxChannels?: number;
  readonly maxSampleRate?: number;
  /** Present where only some rates can be written. */
  readonly sampleRates?: readonly number[];
}

const SIGNED_ENCODINGS = ENCODINGS.filter((encoding) => encoding !== 'u8');

export const WRITABLE_CONTAINERS: Readonly<Record<WritableContainer, ContainerDescription>> = {
  wav: {
    label: 'WAV',
    extensions: ['wav', 'wave', 'bwf', 'rf64'],
    encodings: ENCODINGS.filter((encoding) => encoding !== 's8'),
  },
  aiff: { label: 'AIFF', extensions: ['aiff', 'aif'], encodings: SIGNED_ENCODINGS },
  aifc: { label: 'AIFF-C', extensions: ['aifc'], encodings: SIGNED_ENCODINGS },
  au: { label: 'AU', extensions: ['au', 'snd'], encodings: SIGNED_ENCODINGS },
  caf: { label: 'CAF', extensions: ['caf'], encodings: SIGNED_ENCODINGS },
  raw: { label: 'Raw samples', extensions: ['raw', 'pcm'], encodings: ENCODINGS },
  flac: { label: 'FLAC', extensions: ['flac'], encodings: ['s8', 's16', 's24'], maxChannels: 8 },
  mp3: {
    label: 'MP3',
    extensions: ['mp3'],
    encodings: [],
    maxChannels: 2,
    sampleRates: [8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000],
  },
  vorbis: { label: 'Ogg Vorbis', extensions: ['ogg', 'oga'], encodings: [], maxChannels: 2 },
  aac: {
    label: 'AAC (M4A)',
    extensions: ['m4a', 'm4b'],
    encodings: [],
    maxChannels: 6,
    sampleRates: [8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000, 64000, 88200, 96000],
  },
  opus: { label: 'Opus', extensions: ['opus'], encodings: [], maxChannels: 2, sampleRates: [48000] },
  nist: {
    label: 'NIST SPHERE',
    extensions: ['sph', 'nist'],
    encodings: ['s8', 's16', 's24', 's32', 'ulaw', 'alaw'],
  },
  ircam: { label: 'IRCAM', extensions: ['sf', 'ircam'], encodings: ['f32', 's16', 's32', 'ulaw', 'alaw'] },
  voc: {
    label: 'Creative Voice',
    extensions: ['voc'],
    encodings: ['s16', 'u8', 'ulaw', 'alaw'],
    maxChannels: 2,
  },
  '8svx': {
    label: 'Amiga 8SVX',
    extensions: ['8svx', 'svx'],
    encodings: ['s8'],
    maxChannels: 2,
    maxSampleRate: 65_535,
  },
};

const BITRATES_KBPS = [
  8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 192, 224, 256, 320, 384, 448, 512,
];

export interface Bitrates {
  /** For a menu. MP3 takes only these, and the others anything from the first to the last. */
  readonly choices: readonly number[];
  /** What a file gets if none is asked for. Vorbis then goes by its quality, which comes to about this. */
  readonly usual: number;
}

/** The bit rates of a lossy container, in kbit/s. */
export function bitratesFor(
  container: WritableContainer,
  sampleRate: number,
  channelCount: number,
): Bitrates {
  const within = (lowest: number, highest: number, usual = highest): Bitrates => {
    const choices = BITRATES_KBPS.filter((kbps) => kbps >= lowest && kbps <= highest);
    return { choices, usual: choices.findLast((kbps) => kbps <= usual) ?? choices[0] };
  };
  if (container === 'opus') return within(8, 256 * channelCount, 32 + 64 * channelCount);
  // An AAC packet holds at most six bits for each sample.
  if (container === 'aac')
    return within(
      8 * channelCount,
      (6 * sampleRate * channelCount) / 1000,
      (sampleRate * channelCount) / 340,
    );
  if (container === 'vorbis') return within(16 + 16 * channelCount, 224 * channelCount, 96 * channelCount);
  if (sampleRate < 32_000) return within(8, sampleRate < 16_000 ? 64 : 160);
  // MPEG-1 lacks one of the rates of MPEG-2.
  return { choices: within(32, 320).choices.filter((kbps) => kbps !== 144), usual: 320 };
}

/** A rate that a container takes: this one, or else the next one up. */
export function rateFor(container: WritableContainer, sampleRate: number): number {
  const { sampleRates = [sampleRate] } = WRITABLE_CONTAINERS[container];
  return sampleRates.find((rate) => rate >= sampleRate) ?? Math.max(...sampleRates);
}

export const isLossy = (container: WritableContainer): boolean =>
  WRITABLE_CONTAINERS[container].encodings.length === 0;

/** The container that a file name asks for. */
export function containerForPath(path: string): WritableContainer | undefined {
  const extension = /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';
  const names = Object.keys(WRITABLE_CONTAINERS) as WritableContainer[];
  return names.find((name) => WRITABLE_CONTAINERS[name].extensions.includes(extension));
}

/** The container that an output's name asks for. Standard output gets WAV. */
export function containerOf(path: string): WritableContainer {
  const container = path === '-' ? 'wav' : containerForPath(path);
  if (container !== undefined) return container;
  const extensions = Object.values(WRITABLE_CONTAINERS).map(({ extensions }) => `.${extensions[0]}`);
  throw new WavedeskError(
    `Cannot tell which format ${path} should have. End its name in one of ${extensions.join(', ')}.`,
  );
}

export function containerNamed(name: string): WritableContainer {
  if (Object.hasOwn(WRITABLE_CONTAINERS, name)) return name as WritableContainer;
  const names = Object.keys(WRITABLE_CONTAINERS).join(', ');
  throw new WavedeskError(`The container must be one of ${names}, not "${name}".`);
}

/** The encoding of `container` that best keeps a source whose `info.encoding` is given. */
export function closestEncoding(container: WritableContainer, sourceEncoding: string): Encoding {
  const bits = Number(
    /^[su](\d+)/.exec(sourceEncoding)?.[1] ?? (/law|adpcm|ima4/.test(sourceEncoding) ? 16 : NaN),
  );
  const wide: Encoding[] = Number.isNaN(bits) ? ['f32'] : bits > 24 ? ['s32'] : [];
  const narrow: Encoding[] = bits <= 8 ? ['s8', 'u8', 's16'] : bits <= 16 ? ['s16'] : [];
  const { encodings } = WRITABLE_CONTAINERS[container];
  const wishes: Encoding[] = [sourceEncoding as Encoding, ...narrow, ...wide, 's24', 'f32', 's16', 's8'];
  return wishes.find((encoding) => encodings.includes(encoding)) ?? 's24';
}

const COMPANDED = ['ulaw', 'alaw'];
const LINEAR = ['integers', 'f32', 'f64'];
const WAV_ENCODINGS = [...LINEAR, ...COMPANDED, 'ima-adpcm', 'ms-adpcm', 'mp3'];

/** By the name that `info.container` gives. Files are recognised by content: the extensions only serve file choosers. */
export const READABLE_CONTAINERS: Readonly<
  Record<
    string,
    { readonly label: string; readonly extensions: readonly string[]; readonly encodings: readonly string[] }
  >
> = {
  wav: { label: 'WAV, RIFX and BWF', extensions: ['wav', 'wave', 'bwf'], encodings: WAV_ENCODINGS },
  rf64: { label: 'RF64 and BW64', extensions: ['rf64'], encodings: WAV_ENCODINGS },
  w64: { label: 'Wave64', extensions: ['w64'], encodings: WAV_ENCODINGS },
  aiff: { label: 'AIFF', extensions: ['aiff', 'aif'], encodings: ['integers'] },
  aifc: { label: 'AIFF-C', extensions: ['aifc'], encodings: [...LINEAR, ...COMPANDED, 'ima4'] },
  au: { label: 'AU', extensions: ['au', 'snd'], encodings: [...LINEAR, ...COMPANDED] },
  caf: { label: 'CAF', extensions: ['caf'], encodings: [...LINEAR, ...COMPANDED, 'ima4'] },
  raw: { label: 'Raw samples', extensions: ['raw', 'pcm'], encodings: [...LINEAR, ...COMPANDED] },
  flac: { label: 'FLAC', extensions: ['flac'], encodings: ['integers'] },
  mp3: { label: 'MPEG audio', extensions: ['mp3', 'mp2'], encodings: ['mp3', 'mp2', 'mp1'] },
  ogg: { label: 'Ogg', extensions: ['ogg', 'oga', 'opus'], encodings: ['vorbis', 'opus', 'flac'] },
  nist: { label: 'NIST SPHERE', extensions: ['sph', 'nist'], encodings: ['integers', ...COMPANDED] },
  ircam: { label: 'IRCAM', extensions: ['sf', 'ircam'], encodings: [...LINEAR, ...COMPANDED] },
  voc: { label: 'Creative Voice', extensions: ['voc'], encodings: ['u8', 's16', ...COMPANDED] },
  '8svx': { label: 'Amiga 8SVX', extensions: ['8svx', 'svx', 'iff'], encodings: ['s8', 's16'] },
  avr: { label: 'AVR', extensions: ['avr'], encodings: ['u8', 's8', 'u16', 's16'] },
  maud: { label: 'Amiga MAUD', extensions: ['maud'], encodings: ['u8', 's16', ...COMPANDED] },
  hcom: { label: 'Macintosh HCOM', extensions: ['hcom'], encodings: ['u8'] },
  sd2: { label: 'Sound Designer II', extensions: ['sd2'], encodings: ['integers'] },
  smp: { label: 'SampleVision', extensions: ['smp'], encodings: ['s16'] },
  sndt: { label: 'SoundTool', extensions: ['sndt'], encodings: ['u8'] },
  txw: { label: 'Yamaha TX16W', extensions: ['txw'], encodings: ['s12'] },
  wve: { label: 'Psion WVE', extensions: ['wve'], encodings: ['alaw'] },
  sds: { label: 'MIDI sample dump', extensions: ['sds'], encodings: ['integers'] },
  mat4: { label: 'MATLAB 4', extensions: ['mat', 'mat4'], encodings: LINEAR },
  mat5: { label: 'MATLAB 5 to 7', extensions: ['mat', 'mat5'], encodings: LINEAR },
  mp4: {
    label: 'M4A, MP4 and QuickTime, by FFmpeg',
    extensions: ['m4a', 'm4b', 'm4r', 'mp4', 'm4v', 'mov', '3gp', 'qta'],
    encodings: ['aac', 'integers', 'others'],
  },
  matroska: {
    label: 'Matroska and WebM, by FFmpeg',
    extensions: ['mkv', 'mka', 'webm', 'weba'],
    encodings: ['opus', 'aac', 'others'],
  },
  avi: { label: 'AVI, by FFmpeg', extensions: ['avi'], encodings: ['mp3', 'integers', 'others'] },
  asf: {
    label: 'Windows Media, by FFmpeg',
    extensions: ['wma', 'wmv', 'asf'],
    encodings: ['wmav2', 'others'],
  },
  aac: { label: 'AAC, by FFmpeg', extensions: ['aac'], encodings: ['aac'] },
  wavpack: { label: 'WavPack, by FFmpeg', extensions: ['wv'], encodings: ['integers', 'wavpack'] },
  others: {
    label: 'Whatever else FFmpeg reads',
    extensions:
      'ac3 eac3 dts amr ape tta tak shn mpc dsf dff spx ra rm flv mpg mpeg vob ts mts m2ts mxf ogv'.split(
        ' ',
      ),
    encodings: ['others'],
  },
};

/** What a video with a new sound track can be written as. */
export const VIDEO_EXTENSIONS = ['mp4', 'm4v', 'mov', 'mkv', 'webm', 'avi'] as const;
