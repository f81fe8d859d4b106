import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { WavedeskError } from '../../../engine/errors.ts';
import { isMidiFile, readMidi } from '../../../engine/exchange/midi/read.ts';
import { openAudio } from '../../../engine/formats/open.ts';
import { runTask } from '../../../engine/offline/tasks/run.ts';
import { applyEdit } from '../../../engine/session/edits/apply.ts';
import { emptySession } from '../../../engine/session/parse.ts';
import { LIMITS } from '../../../engine/session/schema.ts';
import { SESSION_FILE } from '../../../engine/store/folders.ts';
import { SessionStore } from '../../../engine/store/store.ts';
import { UsageError, type DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { rateIn } from '../options/values.ts';
import { note, print, warn } from '../terminal.ts';

interface Options {
  readonly rate?: number;
  readonly demo?: boolean;
}

function warnOfOtherRates(rates: readonly number[], sessionRate: number): void {
  const others = rates.filter((rate) => rate !== sessionRate).sort((first, second) => second - first);
  if (others.length === 0) return;
  const isUsable = others[0] >= LIMITS.lowestRate && others[0] <= LIMITS.highestRate;
  const advice = isUsable ? ` To work at ${others[0]} Hz, make the session with --rate ${others[0]}.` : '';
  warn(
    `The session runs at ${sessionRate} Hz, so audio at ${others.join(' or ')} Hz is converted as it plays.${advice}`,
  );
}

function tryMidi(file: string): void {
  try {
    readMidi(file);
  } catch (cause) {
    if (!(cause instanceof WavedeskError)) throw cause;
    throw new WavedeskError(`Cannot import ${file}: ${cause.message}.`, { cause });
  }
}

async function create(directory: string, files: string[], { rate, demo }: Options): Promise<void> {
  const folder = resolve(directory);
  if (demo && files.length > 0) throw new UsageError('--demo takes no files.');
  if (existsSync(join(folder, SESSION_FILE)))
    throw new WavedeskError(`${directory} already holds a session.`);
  // A script must not get a session that lacks one of its files, so all are tried before anything is written.
  const rates = new Set<number>();
  for (const file of files) {
    if (isMidiFile(file)) {
      tryMidi(file);
      continue;
    }
    const reader = await openAudio(file);
    reader.close();
    rates.add(reader.info.sampleRate);
  }

  const ownParts = ['audio', 'cache', 'history']
    .map((name) => join(folder, name))
    .filter((part) => !existsSync(part));
  const firstMade = mkdirSync(folder, { recursive: true });
  try {
    let session = emptySession(rate);
    if (demo || files.length > 0) {
      const task = demo
        ? ({ type: 'demo' } as const)
        : ({ type: 'import', files: files.map((file) => resolve(file)) } as const);
      const {
        edit,
        warnings,
        remarks = [],
      } = await withProgress('Importing', (control) => runTask({ session, folder }, task, control));
      warnings.forEach(warn);
      remarks.forEach((remark) => note(remark));
      if (edit) session = applyEdit(session, edit);
    }
    SessionStore.create(folder, session).close();
    if (rate === undefined) warnOfOtherRates([...rates], session.sampleRate);
  } catch (error) {
    for (const made of firstMade === undefined ? ownParts : [firstMade])
      rmSync(made, { recursive: true, force: true });
    throw error;
  }
  print(join(directory, SESSION_FILE));
}

export const define: DefineCommand = (command) => {
  command
    .argument('<dir>', "the session's folder, which is made if need be")
    .argument('[files...]', 'audio files, which are copied into the session, and MIDI files')
    .option(
      '--rate <hz>',
      "the session's sample rate (default: 48000)",
      rateIn(LIMITS.lowestRate, LIMITS.highestRate),
    )
    .option('--demo', 'fill the session with the demo song')
    .action(create);
};
