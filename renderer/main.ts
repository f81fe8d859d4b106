import '@fontsource-variable/inter';
import './styles/tokens.css';
import './styles/base.css';
import { mount } from 'svelte';
import { describeError } from '../engine/errors.ts';
import App from './App.svelte';
import { listenForShortcuts } from './commands/keyboard.ts';
import { ALL_SECTIONS } from './commands/lists/index.ts';
import { addCommands } from './commands/table.ts';
import { host } from './host/host.svelte.ts';

addCommands(...ALL_SECTIONS);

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
