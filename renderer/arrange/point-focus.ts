import type { RowOf } from './rows.ts';
import { viewport } from './viewport.svelte.ts';

/** The id of the control, in a lane's header, that stands for its points. */
export const pointControlId = (row: RowOf<'automation'>): string => `points-${encodeURIComponent(row.key)}`;

/** After a click on a point, keys act on that point. */
export function focusPointOf(row: RowOf<'automation'>): void {
  document.getElementById(pointControlId(row))?.focus({ preventScroll: true });
}

/** For presses on the ruler, so that Delete after a click on a region clears its audio, not the region. */
export function keepFocusInLanes(event: MouseEvent): void {
  event.preventDefault();
  viewport.element?.focus();
}
