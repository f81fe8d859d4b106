import '@fontsource-variable/inter';
import './styles/tokens.css';
import './styles/base.css';
import { mount } from 'svelte';
import { describeError } from '../engine/errors.ts';
import App from './App.svelte';
import { listenForShortcuts } from './commands/keyboard.ts';
import { clipCommands } from './commands/lists/clip.ts';
import { editCommands } from './commands/lists/edit.ts';
import { fileCommands } from './commands/lists/file.ts';
import { trackCommands } from './commands/lists/track.ts';
import { transportCommands } from './commands/lists/transport.ts';
import { viewCommands } from './commands/lists/view.ts';
import { addCommands } from './commands/table.ts';
import { host } from './host/host.svelte.ts';
import { mixerCommands } from './mixer/commands.ts';

addCommands(
  ...fileCommands,
  ...editCommands,
  ...clipCommands,
  ...trackCommands,
  ...mixerCommands,
  ...transportCommands,
  ...viewCommands,
);

try {
  await host.connect();
  listenForShortcuts();
  mount(App, { target: document.body });
} catch (error) {
  document.body.append(
    Object.assign(document.createElement('p'), {
      className: 'unreachable',
      textContent: describeError(error),
    }),
  );
}
