import { GENERATORS, findGenerator } from '../../effects/generators/registry.ts';
import { WavedeskError } from '../../errors.ts';
import { trackById } from '../../session/queries.ts';
import { allocateBlock, withMemoryScope } from '../../sources/blocks.ts';
import { checkpoint } from '../../sources/job-control.ts';
import type { EditOutcome } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';

export function generate(
  { session, audio, control }: TaskContext,
  task: TaskOf<'generate'>,
): Promise<EditOutcome> {
  const { sampleRate } = session;
  const generator = findGenerator(task.generator);
  if (generator === undefined) {
    const types = GENERATORS.map(({ type }) => type).join(', ');
    throw new WavedeskError(`The generator must be one of ${types}, not "${task.generator}".`);
  }
  const track = task.track === undefined ? null : trackById(session, task.track);
  return withMemoryScope(async (scope) => {
    const sound = scope.run(() => generator.create(task.params, sampleRate));
    const block = scope.run(() => allocateBlock(sound.channelCount));
    const written = await audio.write(
      generator.label,
      { sampleRate, channelCount: sound.channelCount },
      async (sink) => {
        for (let done = 0; done < sound.frames; done += block[0].length) {
          await checkpoint(control, done / sound.frames);
          sink.write(block, sound.read(block, block[0].length));
        }
      },
    );
    const clips = [{ ...written, start: task.at }];
    return outcomeOf(`Generate ${generator.label}`, [
      track
        ? { type: 'addClips', track: track.id, clips }
        : { type: 'addTrack', name: generator.label, clips },
    ]);
  });
}
