import type { Session } from '../../engine/session/types.ts';
import type { Command } from '../commands/table.ts';
import { addEffects } from '../effects/effect-actions.ts';
import { rackStrip } from '../mixer/commands.ts';
import { tracksSelectedWith } from '../state/strips.ts';
import { pluginChoices } from './choices.ts';

/** For the palette alone: they come and go with the scan, and are too many for a menu. */
export const pluginCommands = (): Command[] =>
  pluginChoices('effects').map(({ label, format, detail, effect }) => ({
    id: `mix.addPlugin.${format}.${effect.plugin?.id}`,
    label: `Add ${label} (${format})`,
    keywords: `plug-in ${detail}`,
    run(session: Session): Promise<void> {
      const strip = rackStrip(session);
      return addEffects([strip, ...tracksSelectedWith(strip.id)], label, [effect]);
    },
  }));
