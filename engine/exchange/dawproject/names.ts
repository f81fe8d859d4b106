// The names that our writer and our reader agree on.
import type { FilterMode } from '../../dsp/filters/design.ts';
import type { ControlType } from '../../session/notes/types.ts';

export const APPLICATION = 'Wavedesk';
export const PROJECT_ENTRY = 'project.xml';
export const METADATA_ENTRY = 'metadata.xml';
/** Our own copy of the session, and of the two files above as we wrote them. Other programs pass over it. */
export const OWN_FOLDER = 'wavedesk/';
export const DEVICE_PREFIX = 'wavedesk.';

/** The elements of metadata.xml in the schema's order, with our tags. */
export const METADATA_TAGS: Readonly<Record<string, string>> = {
  Title: 'title',
  Artist: 'artist',
  Album: 'album',
  OriginalArtist: 'originalartist',
  Composer: 'composer',
  Songwriter: 'songwriter',
  Producer: 'producer',
  Arranger: 'arranger',
  Year: 'date',
  Genre: 'genre',
  Copyright: 'copyright',
  Website: 'website',
  Comment: 'comment',
};

export const EXPRESSIONS: Readonly<Record<ControlType, string>> = {
  controller: 'channelController',
  bend: 'pitchBend',
  pressure: 'channelPressure',
  'key-pressure': 'polyPressure',
  program: 'programChange',
};

export const BAND_TYPES: Readonly<Partial<Record<FilterMode, string>>> = {
  highpass: 'highPass',
  lowpass: 'lowPass',
  bandpass: 'bandPass',
  highshelf: 'highShelf',
  lowshelf: 'lowShelf',
  bell: 'bell',
  notch: 'notch',
};

/** The format's own dynamics devices, with our parameter for each of their elements, in the schema's order. */
export const DYNAMICS: readonly {
  element: string;
  type: string;
  params: Readonly<Record<string, string>>;
}[] = [
  {
    element: 'Compressor',
    type: 'compressor',
    params: {
      Attack: 'attack',
      OutputGain: 'makeupDb',
      Ratio: 'ratio',
      Release: 'release',
      Threshold: 'thresholdDb',
    },
  },
  {
    element: 'NoiseGate',
    type: 'gate',
    params: { Attack: 'attack', Range: 'rangeDb', Release: 'release', Threshold: 'thresholdDb' },
  },
  {
    element: 'Limiter',
    type: 'limiter',
    params: { InputGain: 'gainDb', Release: 'release', Threshold: 'ceilingDb' },
  },
];

/** Our parameters for a band of an `eq`, from 0, or for the one band of a `filter`. */
export function bandParams(
  type: string,
  index: number,
): { mode: string; Freq: string; Gain: string; Q: string; Enabled?: string } {
  if (type === 'filter') return { mode: 'mode', Freq: 'frequency', Gain: 'gainDb', Q: 'q' };
  const band = `band${index + 1}`;
  return {
    mode: `${band}Mode`,
    Freq: `${band}Frequency`,
    Gain: `${band}GainDb`,
    Q: `${band}Q`,
    Enabled: `${band}On`,
  };
}

/** An XML id that spells out ids of ours, whatever they hold. */
export function xmlId(kind: string, ...ids: string[]): string {
  const escape = (id: string): string =>
    id.replace(/[^a-zA-Z\d-]/g, (unit) => `_${unit.charCodeAt(0).toString(16)}_`);
  return ['wavedesk', kind, ...ids.map(escape)].join('.');
}

/** The last of the ids that `xmlId` was given, unless another program has renumbered the element. */
export function ownId(id: string | undefined): string | undefined {
  return /^wavedesk\..*\.([\w-]{1,2000})$/
    .exec(id ?? '')?.[1]
    .replace(/_([\da-f]{1,4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
