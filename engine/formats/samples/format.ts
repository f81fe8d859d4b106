import { WavedeskError } from '../../errors.ts';
import { ENCODINGS } from '../catalogue.ts';

/** How one sample is stored. */
export interface SampleFormat {
  readonly kind: 'signed' | 'unsigned' | 'float' | 'ulaw' | 'alaw';
  /** The precision. The two companded kinds expand to 16 bits. */
  readonly bits: number;
  readonly bytes: number;
  readonly isBigEndian: boolean;
  /** Whether fewer bits than the bytes can hold lie at the top. */
  readonly isMsbAligned: boolean;
}

/** A format that fills its bytes. */
export function packedFormat(kind: SampleFormat['kind'], bytes: number, isBigEndian = false): SampleFormat {
  const isCompanded = kind === 'ulaw' || kind === 'alaw';
  return {
    kind,
    bits: isCompanded ? 16 : 8 * bytes,
    bytes: isCompanded ? 1 : bytes,
    isBigEndian,
    isMsbAligned: true,
  };
}

export const isInteger = ({ kind }: SampleFormat): boolean => kind === 'signed' || kind === 'unsigned';

/**
 * Reads one of `ENCODINGS`, or sndio's grammar: sign, bits, then optionally byte order, bytes and alignment,
 * as in `s24le3` or `s20be4lsb`. The defaults are little-endian, as few bytes as will do, and `msb`.
 */
export function parseEncoding(name: string): SampleFormat {
  if (name === 'ulaw' || name === 'alaw') return packedFormat(name, 1);
  const float = /^f(32|64)(le|be)?$/.exec(name);
  if (float) return packedFormat('float', Number(float[1]) / 8, float[2] === 'be');

  const [, sign, bitsText, order, bytesText, alignment] =
    /^([su])(\d\d?)(?:(le|be)(?:([1-4])(msb|lsb)?)?)?$/.exec(name) ?? [];
  const bits = Number(bitsText);
  const bytes = bytesText ? Number(bytesText) : Math.ceil(bits / 8);
  if (!(bits >= 1 && bits <= 32 && bits <= 8 * bytes)) {
    throw new WavedeskError(
      `"${name}" is not an encoding. Use one of ${ENCODINGS.join(', ')}, or a layout such as s16be or s24le4lsb.`,
    );
  }
  const kind = sign === 's' ? 'signed' : 'unsigned';
  return {
    kind,
    bits,
    bytes,
    isBigEndian: order === 'be',
    isMsbAligned: alignment !== 'lsb' || bits === 8 * bytes,
  };
}

/** The short name, which leaves out the layout. */
export function encodingName({ kind, bits }: SampleFormat): string {
  return kind === 'ulaw' || kind === 'alaw' ? kind : `${kind[0]}${bits}`;
}
