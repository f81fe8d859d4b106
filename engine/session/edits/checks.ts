import { CHECK_TYPES } from '../checks/registry.ts';
import { checks } from '../checks/schema.ts';
import type { Check } from '../checks/types.ts';
import type { Session } from '../types.ts';
import { fields } from '../validation.ts';
import { defineEdit } from './define.ts';

export function forgetInChecks(draft: Session, gone: ReadonlySet<string | null>): void {
  for (const check of draft.checks)
    if ('tracks' in check && check.tracks) check.tracks = check.tracks.filter((id) => !gone.has(id));
}

export const checkEdits = {
  /** Replaces all of the session's delivery rules. */
  setChecks: defineEdit<{ checks: Check[] }>({
    fields: fields({ checks }),
    label({ checks }, session) {
      const growth = checks.length - session.checks.length;
      return `${growth > 0 ? 'Add' : growth < 0 ? 'Remove' : 'Change'} ${Math.abs(growth) > 1 ? 'checks' : 'a check'}`;
    },
    apply(draft, { checks }) {
      // A field that is undefined would not come back from the file.
      draft.checks = JSON.parse(JSON.stringify(checks));
    },
    example: (draw) => ({
      checks: [{ type: draw.pick(CHECK_TYPES) }, { type: 'speech', tracks: [draw.strip().id] }],
    }),
  }),
};
