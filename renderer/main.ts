import '@fontsource-variable/inter';
import { host } from './host/host.svelte.ts';
import './styles/tokens.css';

await host.connect();
