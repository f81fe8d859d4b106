import { GENERATORS } from '../../../engine/effects/generators/registry.ts';
import { dialogs } from '../../dialogs/dialogs.svelte.ts';
import type { Section } from '../table.ts';

export const generateCommands: Section[] = [
  {
    menu: 'Generate',
    commands: [
      {
        id: 'clip.generate',
        label: 'Generate a sound…',
        keys: ['Mod+G'],
        run: () => dialogs.open({ kind: 'generate' }),
      },
    ],
  },
  {
    menu: 'Generate',
    commands: GENERATORS.map(({ type, label }) => ({
      id: `generate.${type}`,
      label: `${label}…`,
      run: () => dialogs.open({ kind: 'generate', generator: type }),
    })),
  },
];
