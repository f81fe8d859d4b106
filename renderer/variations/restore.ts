import type { Strip } from '../../engine/session/types.ts';
import { attempt } from '../commands/table.ts';
import { choosePaths } from '../dialogs/choose-paths.ts';
import { baseName } from '../dialogs/paths.ts';
import { host } from '../host/host.svelte.ts';
import { carriesFiles, pathOf } from '../shell/files.ts';
import { importFiles } from '../shell/import-audio.ts';
import { workbench } from './workbench.svelte.ts';

async function restore(strip: Strip, path: string): Promise<boolean> {
  workbench.endAudition();
  return (await host.request('restoreRecipe', { strip: strip.id, path })).hasRecipe;
}

export async function restoreFromFile(strip: Strip): Promise<void> {
  const [path] = await choosePaths({
    kind: 'audio-file',
    title: `Restore the chain of ${strip.name} from a variation`,
  });
  if (path && !(await restore(strip, path)))
    host.notify({
      level: 'error',
      text: `${baseName(path)} carries no recipe. Only an exported variation does.`,
    });
}

/** One exported variation that is dropped on a rack becomes its chain. Anything else is imported, as anywhere. */
export function dropOnRack(event: DragEvent, strip: Strip): void {
  const [file, ...others] = event.dataTransfer?.files ?? [];
  const extension = file?.name.split('.').at(-1)?.toLowerCase() ?? '';
  if (
    !carriesFiles(event) ||
    event.defaultPrevented ||
    others.length > 0 ||
    !host.facts.audioExtensions.includes(extension)
  )
    return;
  event.preventDefault();
  void attempt(async () => {
    const path = await pathOf(file);
    if (!(await restore(strip, path))) await importFiles({ files: [path] });
  });
}
