import { SvelteMap } from 'svelte/reactivity';

/** The width of each open dialog in pixels, for whatever must keep clear of them. */
export const dialogWidths = new SvelteMap<symbol, number>();
