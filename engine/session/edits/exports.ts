import { WavedeskError } from '../../errors.ts';
import { LIMITS, exportJob, name } from '../schema.ts';
import { fields } from '../validation.ts';
import { defineEdit } from './define.ts';

export const exportEdits = {
  /** Replaces the job of that name, if there is one. */
  setExportJob: defineEdit({
    fields: fields({ job: exportJob }),
    label: ({ job }) => `Save export job ${job.name}`,
    apply(draft, { job }, { exports }) {
      const index = exports.findIndex((other) => other.name === job.name);
      if (index < 0 && exports.length >= LIMITS.exportJobs)
        throw new WavedeskError(`A session holds at most ${LIMITS.exportJobs} export jobs.`);
      // A field that is undefined would not come back from the file.
      draft.exports[index < 0 ? exports.length : index] = JSON.parse(JSON.stringify(job));
    },
    example: (draw) => ({
      job: { name: draw.pick(['Demo', 'Master']), span: draw.range(), limit: draw.maybe() },
    }),
  }),

  removeExportJob: defineEdit({
    fields: fields({ job: name }),
    label: ({ job }) => `Delete export job ${job}`,
    apply(draft, { job }, { exports }) {
      const index = exports.findIndex((other) => other.name === job);
      if (index < 0) throw new WavedeskError(`There is no export job "${job}".`);
      draft.exports.splice(index, 1);
    },
    example: (draw) => ({ job: draw.pick(draw.session.exports).name }),
  }),
};
