import type { RowOf } from './rows.ts';

/** The id of the control, in a lane's header, that stands for its points. */
export const pointControlId = (row: RowOf<'automation'>): string => `points-${encodeURIComponent(row.key)}`;

/** After a click on a point, keys act on that point. */
export function focusPointOf(row: RowOf<'automation'>): void {
  document.getElementById(pointControlId(row))?.focus({ preventScroll: true });
}
