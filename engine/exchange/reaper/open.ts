import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { parseSession } from '../../session/parse.ts';
import { LIMITS } from '../../session/schema.ts';
import { encodingOf } from '../../store/text-file.ts';
import { assemble } from '../assemble.ts';
import { checkTextSize } from '../limits.ts';
import type { MediaFinder } from '../media-finder.ts';
import { foundAs, type MediaFile } from '../media.ts';
import { commonestRate, unfoldingCounter, type ForeignProject, type OpenedProject } from '../project.ts';
import type { Report } from '../report.ts';
import { find, findAll, numberIn, numbersOf, parseChunks, type Chunk } from './chunks.ts';
import { readTempo } from './tempo.ts';
import { readChannels } from './tracks.ts';

const IS_REGION = 1;

/** Old versions wrote the system's code page. */
function readText(path: string): string {
  checkTextSize(path, statSync(path).size);
  const bytes = readFileSync(path);
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function filesIn({ name, children }: Chunk): string[] {
  return children.flatMap((inner) =>
    name === 'SOURCE' && inner.name === 'FILE' ? inner.words.slice(0, 1) : filesIn(inner),
  );
}

/** A region is two lines with one number: its start and its end. */
function readMarkers(lines: readonly Chunk[]): ForeignProject['markers'] {
  const markers: { name: string; start: number; end: number }[] = [];
  const openRegions = new Map<number, (typeof markers)[number]>();
  for (const line of findAll(lines, 'MARKER')) {
    const [number, seconds] = [numberIn(line, 0), numberIn(line, 1)];
    const isRegion = (numberIn(line, 3) & IS_REGION) !== 0;
    const region = isRegion ? openRegions.get(number) : undefined;
    if (region) {
      region.end = seconds;
      openRegions.delete(number);
      continue;
    }
    markers.push({ name: line.words[2] ?? '', start: seconds, end: seconds });
    if (isRegion) openRegions.set(number, markers[markers.length - 1]);
  }
  return markers;
}

function reportSettings(lines: readonly Chunk[], report: Report): void {
  const setting = numbersOf(lines);
  if (setting('PLAYRATE', 0, 1) !== 1) report.add("The project's play rate was left out");
  if (setting('PANLAW', 0, 1) !== 1)
    report.add("The project's pan law was left out, so levels are those of REAPER's usual 0 dB");
}

export async function openReaperProject(
  path: string,
  finder: MediaFinder,
  report: Report,
): Promise<OpenedProject> {
  const root = parseChunks(readText(path), basename(path));
  const lines = root.children;
  const setting = numbersOf(lines);
  const media = new Map<string, MediaFile | undefined>();
  for (const file of new Set(filesIn(root))) media.set(file, await finder.find(file));

  // Unless the second number says so, the project's rate is only a suggestion, and REAPER runs at the device's.
  const fileRate = commonestRate([...media.values()].flatMap((file) => file?.sampleRate ?? []));
  const sampleRate =
    (setting('SAMPLERATE', 1) === 0 && fileRate) || Math.round(setting('SAMPLERATE', 0, 48_000));
  const [start, end] = [setting('SELECTION'), setting('SELECTION', 1)].sort(
    (first, second) => first - second,
  );
  const notes = findAll(find(lines, 'NOTES')?.children ?? [], '|').map(({ words }) => words[0]);
  const project: ForeignProject = {
    sampleRate: report.within(
      sampleRate,
      { min: LIMITS.lowestRate, max: LIMITS.highestRate },
      'The sample rate',
      `${sampleRate} Hz`,
    ),
    tempo: readTempo(lines),
    tags: {
      title: find(lines, 'TITLE')?.words[0] ?? '',
      artist: find(lines, 'AUTHOR')?.words[0] ?? '',
      comment: notes.join('\n'),
    },
    channels: readChannels(lines, { media, report, count: unfoldingCounter() }),
    markers: readMarkers(lines),
    loop: { start, end, enabled: end > start && setting('LOOP') !== 0 },
  };
  reportSettings(lines, report);
  return {
    session: parseSession(assemble(project, report)),
    find: async (file) => {
      const found = media.get(file);
      return found && foundAs(file, found);
    },
  };
}
