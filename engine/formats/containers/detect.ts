import { readAiff } from './aiff.ts';
import { readAu } from './au.ts';
import { id3LengthAt } from './extent.ts';
import { readFlac } from './flac.ts';
import type { Header, Parse } from './header.ts';
import { readWav, readWave64 } from './wav.ts';

const SIGNATURES: readonly [RegExp, (parse: Parse) => Header][] = [
  [/^(RIF[FX]|RF64|BW64)....WAVE/s, readWav],
  [/^riff\.\x91/, readWave64],
  [/^FORM....AIF[FC]/s, readAiff],
  [/^(\.snd|dns\.)/, readAu],
  [/^fLaC/, readFlac],
];

/** Recognises a file by its content. */
export function readHeader(parse: Parse): Header {
  for (let length; (length = id3LengthAt(parse, parse.start)) > 0;) parse.start += length;
  const head = parse.peek(parse.start, 32).toString('latin1');
  const read = SIGNATURES.find(([signature]) => signature.test(head))?.[1];
  if (read === undefined) throw parse.refusal('it is not an audio file that Wavedesk recognises');
  return read(parse);
}
