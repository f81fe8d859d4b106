import { dirname } from 'node:path';
import { Destination } from '../archive/destination.ts';
import type { ArchiveOptions } from '../archive/job.ts';
import { WavedeskError } from '../errors.ts';
import { filesOf, replaceFiles } from '../session/files.ts';
import { checkpoint } from '../sources/job-control.ts';
import { SESSION_FILE } from '../store/folders.ts';
import { sessionText } from '../store/session-size.ts';
import { projectKindOf } from './kind.ts';
import { MediaFinder } from './media-finder.ts';
import { audioNames, bytesOf, type Bytes } from './media.ts';
import type { OpenedProject } from './project.ts';
import { Report } from './report.ts';

export interface ImportedProject {
  /** The files of the new session. */
  readonly files: readonly string[];
  /** What could not be carried, a sentence for each kind. */
  readonly report: readonly string[];
}

async function openProject(path: string, finder: MediaFinder, report: Report): Promise<OpenedProject> {
  switch (projectKindOf(path)) {
    case 'dawproject':
      return (await import('./dawproject/open.ts')).openDawproject(path, finder, report);
    case 'reaper':
      return (await import('./reaper/open.ts')).openReaperProject(path, finder, report);
    case null:
      throw new WavedeskError(`${path} is neither a DAWproject nor a REAPER project.`);
  }
}

/** The files of the new session, under names that we choose. */
async function contentsOf({ session, find }: OpenedProject, report: Report): Promise<Map<string, Bytes>> {
  const nameFor = audioNames();
  const names = new Map<string, string>();
  const contents = new Map<string, Bytes>();
  for (const file of filesOf(session)) {
    const found = await find(file);
    const name = nameFor(found?.name ?? file);
    names.set(file, name);
    if (found) contents.set(name, found);
    else report.add('Audio is missing. Relink it, or put it into the session’s audio folder', file);
  }
  const text = sessionText(replaceFiles(session, (file) => names.get(file) ?? file));
  return contents.set(SESSION_FILE, bytesOf(Buffer.from(text)));
}

/**
 * Makes a session in `folder` from a DAWproject or a REAPER project, with copies of its audio. With null for the
 * folder it reads everything and writes nothing. If it throws or is cancelled, the folder is as it was.
 */
export async function importProject(
  path: string,
  folder: string | null,
  options: ArchiveOptions = {},
): Promise<ImportedProject> {
  const report = new Report();
  const finder = new MediaFinder(dirname(path), report, options);
  let project: OpenedProject | undefined;
  let destination: Destination | undefined;
  try {
    project = await openProject(path, finder, report);
    const contents = await contentsOf(project, report);
    const totalBytes = [...contents.values()].reduce((sum, { size }) => sum + size, 0);
    if (folder !== null) destination = new Destination(folder, options.overwrite ?? false);
    let doneBytes = 0;
    for (const [name, { size, pieces }] of contents) {
      const file = destination?.receive(name, { size });
      let isWhole = false;
      try {
        for await (const piece of pieces()) {
          file?.write(piece);
          await checkpoint(options, Math.min(0.999, (doneBytes += piece.length) / totalBytes));
        }
        isWhole = true;
      } finally {
        file?.end(isWhole);
      }
    }
    destination?.place((name) => name);
    options.onProgress?.(1);
    return { files: [...contents.keys()], report: report.lines };
  } finally {
    project?.close?.();
    finder.close();
    destination?.cleanUp();
  }
}
