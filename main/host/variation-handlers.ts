import { basename, relative } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import { outlineVariations } from '../../engine/offline/export/variation-names.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { restoring } from '../../engine/session/recipe.ts';
import type { Desk } from './desk.ts';
import { editWithFiles } from './effect-files.ts';
import { placeFrom } from './export-handlers.ts';
import type { Handlers } from './handler.ts';

export function variationHandlers(
  desk: Desk,
): Handlers<'planVariations' | 'exportVariations' | 'restoreRecipe'> {
  return {
    planVariations({ options }) {
      const { committed: session, store } = desk.requireDocument();
      const folder = placeFrom(store.folder, options.folder);
      return outlineVariations(session, { ...options, folder })
        .files.flat()
        .map(({ path }) => relative(folder, path));
    },

    exportVariations({ options: typed }) {
      const { committed: session, store } = desk.requireDocument();
      const options = { ...typed, folder: placeFrom(store.folder, typed.folder) };
      return desk.jobs.run('export', 'Exporting variations', (control) =>
        runJob('exportVariations', { target: { session, folder: store.folder }, options }, control),
      );
    },

    async restoreRecipe({ strip, path }) {
      const document = desk.requireDocument();
      try {
        const text = await runJob('readRecipe', { path });
        if (desk.document !== document || text === null) return { hasRecipe: text !== null };
        const { edit, warnings } = restoring(document.committed, strip, text);
        await editWithFiles(desk, edit);
        for (const warning of warnings) desk.publisher.notify({ level: 'warning', text: warning });
        return { hasRecipe: true };
      } catch (cause) {
        if (!(cause instanceof WavedeskError)) throw cause;
        throw new WavedeskError(`Cannot restore a chain from ${basename(path)}. ${cause.message}`, { cause });
      }
    },
  };
}
