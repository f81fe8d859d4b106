// Which files an export writes. No audio is read, so the window can show them as the choices are made.
import { dirname } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { containerOf } from '../../formats/catalogue.ts';
import type { Session, Strip } from '../../session/types.ts';
import type { ExportOptions } from '../types.ts';
import type { OutputFile } from './material.ts';
import { checkPattern, type NameFields } from '../../session/name-pattern.ts';
import { ExportNames } from './names.ts';
import { checkSettings, resolveFormat } from './settings.ts';
import { spansOf, type Span } from './spans.ts';
import { stemsOf } from './stems.ts';

/** The files of one span. */
export interface Part {
  readonly span: Span;
  readonly mixFiles: readonly OutputFile[];
  /** For each of the outline's stems. */
  readonly stemFiles: readonly (readonly OutputFile[])[];
}

export interface Outline {
  readonly stems: readonly Strip[];
  readonly parts: readonly Part[];
  readonly paths: readonly string[];
  /** Those that the export makes if they are missing. */
  readonly folders: readonly string[];
}

/** With as many digits as the last one, and at least two, so that the files sort in order. */
export const numbered = (number: number, count: number): string =>
  String(number).padStart(Math.max(2, String(count).length), '0');

export function sessionFields(
  session: Session,
  tags?: ExportOptions['tags'],
): Pick<NameFields, 'title' | 'artist' | 'album' | 'date' | 'bpm'> {
  const { title = '', artist = '', album = '', date = '' } = { ...session.tags, ...tags };
  return { title, artist, album, date, bpm: String(Math.round(100 * session.tempo.bpm) / 100) };
}

function checkChoices({
  path,
  stemsFolder,
  stems,
  span,
  namePattern,
  tracks,
  clips,
  channels,
  video,
}: ExportOptions): void {
  if (![undefined, 1, 2].includes(channels))
    throw new WavedeskError(`channels must be 1 or 2, not ${channels}.`);
  if (path === '' || stemsFolder === '' || (path ?? stemsFolder) === undefined)
    throw new WavedeskError('An export needs a path for the mix, a folder for stems, or both.');
  if (stems !== undefined && stemsFolder === undefined)
    throw new WavedeskError('Stems need a folder to go into.');
  if (span === 'clips' && stemsFolder !== undefined)
    throw new WavedeskError('A clip belongs to one track, so it has no stems. Export one or the other.');
  if (span !== 'clips' && (tracks ?? clips) !== undefined)
    throw new WavedeskError('Tracks and clips are chosen only for an export of each clip.');
  if (video !== undefined && (typeof span === 'string' || (stemsFolder ?? namePattern) !== undefined))
    throw new WavedeskError(
      'A video takes one mix, so it goes without stems, regions, clips and a name pattern.',
    );
  if (namePattern !== undefined) checkPattern(namePattern);
}

/** Throws if the options make no sense for this session. */
export function outlineExport(session: Session, options: ExportOptions): Outline {
  checkChoices(options);
  checkSettings(options);
  const { path, stemsFolder } = options;
  if (options.video !== undefined && path !== undefined)
    return { stems: [], parts: [], paths: [path], folders: [] };
  const source = { sampleRate: session.sampleRate, encoding: 's24' };
  const formats = options.formats?.length ? options.formats : [{ container: containerOf(path ?? '-') }];
  const resolved = formats.map((format) => resolveFormat(format, options.sampleRate, source));
  const names = new ExportNames(resolved, options);
  const spans = spansOf(session, options);
  const stems = stemsFolder === undefined ? [] : stemsOf(session, options.stems);
  if (stems.length === 0 && (path === undefined || options.stems !== undefined)) {
    const reason = options.stems === undefined ? 'nothing feeds the master' : 'no track or bus was chosen';
    throw new WavedeskError(`There are no stems, because ${reason}.`);
  }

  const common = sessionFields(session, options.tags);
  const parts = spans.map((span): Part => {
    const fieldsOf = (track: string, stemNumber: number): Omit<NameFields, 'name' | 'rate' | 'format'> => ({
      ...common,
      track,
      region: span.clip ? '' : span.name,
      clip: span.clip ? span.name : '',
      n: span.name === '' ? numbered(stemNumber, stems.length) : numbered(span.number, spans.length),
    });
    return {
      span,
      mixFiles: names.mix(fieldsOf(span.clip?.track.name ?? 'Mix', 0)),
      stemFiles: stems.map(({ name }, index) => names.stem(fieldsOf(name, index + 1))),
    };
  });
  const paths = parts
    .flatMap(({ mixFiles, stemFiles }) => [...mixFiles, ...stemFiles.flat()])
    .map((file) => file.path);
  const given = [
    ...(path !== undefined && options.makeFolder ? [dirname(path)] : []),
    ...(stemsFolder ? [stemsFolder] : []),
  ];
  return { stems, parts, paths, folders: [...given, ...names.subfolders] };
}
