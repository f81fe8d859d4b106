// A file that an effect is given, such as an impulse response, or a reference track is copied into the session as imported
// audio is.
import { mapEffects } from '../../engine/effects/nesting.ts';
import { statSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { ParamValues } from '../../engine/effects/parameters.ts';
import type { PluginRef, PluginSettings } from '../../engine/effects/plugin/types.ts';
import { findEffect } from '../../engine/effects/registry.ts';
import { findInstrument } from '../../engine/instruments/registry.ts';
import { AudioFolder } from '../../engine/offline/tasks/audio-folder.ts';
import type { Edit, NewEffect, NewInstrument } from '../../engine/session/edits/types.ts';
import { findChain } from '../../engine/session/clip-chains.ts';
import { findSlot } from '../../engine/session/queries.ts';
import type { Session } from '../../engine/session/types.ts';
import type { Desk } from './desk.ts';

type Rename = (path: string) => string;

function renameIn<Holder extends { params?: ParamValues }>(
  holder: Holder,
  type: string,
  rename: Rename,
  find = findEffect,
): Holder {
  const specs = find(type)?.params ?? {};
  const files = Object.entries(holder.params ?? {}).flatMap(([name, value]) =>
    specs[name]?.kind === 'file' && typeof value === 'string' ? [[name, rename(value)]] : [],
  );
  return files.length > 0
    ? { ...holder, params: { ...holder.params, ...Object.fromEntries(files) } }
    : holder;
}

function inFiles<Holder extends Pick<PluginSettings, 'files'>>(holder: Holder, rename: Rename): Holder {
  const files = Object.entries(holder.files ?? {}).map(([name, path]) => [name, rename(path)]);
  return files.length > 0 ? { ...holder, files: Object.fromEntries(files) } : holder;
}

const inPlugin = <Holder extends { plugin?: PluginRef }>(holder: Holder, rename: Rename): Holder =>
  holder.plugin ? { ...holder, plugin: inFiles(holder.plugin, rename) } : holder;

const inChain = (effects: NewEffect[], rename: Rename): NewEffect[] =>
  mapEffects(effects, (effect: NewEffect) => renameIn(inPlugin(effect, rename), effect.type, rename));

function inInstrument<Holder extends Omit<NewInstrument, 'type'>>(
  holder: Holder,
  type: string,
  rename: Rename,
): Holder {
  const { file, zones } = holder;
  return {
    ...renameIn(inPlugin(holder, rename), type, rename, findInstrument),
    ...(file && { file: rename(file) }),
    ...(zones && { zones: zones.map((zone) => ({ ...zone, file: rename(zone.file) })) }),
  };
}

function renameFiles(session: Session, edit: Edit, rename: Rename): Edit {
  switch (edit.type) {
    case 'batch':
      return { ...edit, edits: edit.edits.map((part) => renameFiles(session, part, rename)) };
    case 'setReference':
      return {
        ...edit,
        reference: edit.reference && { ...edit.reference, file: rename(edit.reference.file) },
      };
    case 'addEffect':
      return { ...edit, effect: inChain([edit.effect], rename)[0] };
    case 'setPlugin':
      return inFiles(edit, rename);
    case 'setChain':
      return { ...edit, effects: inChain(edit.effects, rename) };
    case 'setEffect': {
      const slot = findSlot(findChain(session, edit.strip), edit.effect);
      const branches = edit.branches?.map((branch) => ({
        ...branch,
        effects: inChain(branch.effects ?? [], rename),
      }));
      return renameIn({ ...edit, ...(branches && { branches }) }, slot?.type ?? '', rename);
    }
    case 'addTrack':
    case 'setInstrument': {
      const { instrument } = edit;
      return instrument ? { ...edit, instrument: inInstrument(instrument, instrument.type, rename) } : edit;
    }
    case 'changeInstrument': {
      const type = session.tracks.find(({ id }) => id === edit.track)?.instrument?.type ?? '';
      return inInstrument(edit, type, rename);
    }
    default:
      return edit;
  }
}

/** Makes an edit, at once unless it has files to bring in. One that is missing keeps its path, to be relinked. */
export async function editWithFiles(desk: Desk, edit: Edit): Promise<void> {
  const document = desk.requireDocument();
  const named = new Set<string>();
  renameFiles(document.committed, edit, (path) => (named.add(path), path));
  const outside = [...named].filter(
    (path) => isAbsolute(path) && statSync(path, { throwIfNoEntry: false })?.isFile(),
  );
  if (outside.length === 0) return document.edit(edit);

  const audio = new AudioFolder(document.store.folder);
  const copies = new Map<string, string>();
  try {
    await desk.jobs.run('task', 'Importing', async (control) => {
      const { adoptWhole } = await import('../../engine/offline/tasks/import.ts');
      for (const path of outside) copies.set(path, await adoptWhole(audio, path, control));
    });
    if (copies.size < outside.length || desk.document !== document) return audio.withdrawAll();
    document.edit(renameFiles(document.committed, edit, (path) => copies.get(path) ?? path));
  } catch (error) {
    audio.withdrawAll();
    throw error;
  }
}
