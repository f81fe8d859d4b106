import { join } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { VARIATION_FIELDS, checkPattern } from '../../session/name-pattern.ts';
import { stripById } from '../../session/queries.ts';
import type { Session } from '../../session/types.ts';
import type { VariationOptions } from '../types.ts';
import type { OutputFile } from './material.ts';
import { ExportNames } from './names.ts';
import { numbered, sessionFields } from './outline.ts';
import { checkSettings, resolveFormat } from './settings.ts';
import { checkRange } from './spans.ts';

/** Each variation's files, and the folders that they need. No audio is read. */
export function outlineVariations(
  session: Session,
  options: VariationOptions,
): { files: OutputFile[][]; folders: string[] } {
  const { folder, variations, namePattern, formats = [{ container: 'wav' }], span } = options;
  const { name } = stripById(session, options.strip);
  if (variations.length === 0) throw new WavedeskError('There are no variations to export.');
  if (formats.some(({ container }) => container === 'raw'))
    throw new WavedeskError('Bare samples have no place for a recipe. Choose another format.');
  checkPattern(namePattern, VARIATION_FIELDS);
  checkSettings(options);
  if (span) checkRange(span);
  const source = { sampleRate: session.sampleRate, encoding: 's24' };
  const resolved = formats.map((format) => resolveFormat(format, options.sampleRate, source));
  const names = new ExportNames(resolved, { path: join(folder, 'variation'), namePattern });
  const files = variations.map(({ seed }, index) => {
    const fields = {
      track: name,
      region: '',
      clip: '',
      n: numbered(index + 1, variations.length),
      seed: String(seed),
    };
    return names.mix({ ...sessionFields(session), ...fields });
  });
  return { files, folders: [folder, ...names.subfolders] };
}
