// Tasks that render part of a session to a new float file.
import { WavedeskError } from '../../errors.ts';
import { compilePlan, isolateStrip } from '../../graph/plan.ts';
import type { Plan } from '../../graph/plan-types.ts';
import { clipEnd, clipName } from '../../session/clips.ts';
import type { Edit } from '../../session/edits/types.ts';
import { findClips, trackById } from '../../session/queries.ts';
import { MASTER_ID, type FrameRange, type Session } from '../../session/types.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { checkRange } from '../export/spans.ts';
import { outputChannelsOf, playPlan } from '../play-plan.ts';
import { prepareAudible } from '../../sources/prepare.ts';
import type { EditOutcome } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';
import { withOnlyClips, withOnlyTracks } from './variants.ts';

const PREPARED_AT = 0.1;

async function planOf(
  { folder, control }: TaskContext,
  variant: Session,
): Promise<{ plan: Plan; session: Session }> {
  const { session, lookup } = await prepareAudible(
    { session: variant, folder },
    partOf(control, 0, PREPARED_AT),
  );
  return { plan: compilePlan(session, lookup), session };
}

/** Renders the one output of an isolated plan, with its tail. */
function render(
  { audio, control }: TaskContext,
  plan: Plan,
  stripId: string,
  range: FrameRange,
  name: string,
  [index, count] = [0, 1],
): Promise<{ file: string; length: number }> {
  const shape = { sampleRate: plan.sampleRate, channelCount: outputChannelsOf(plan, stripId) };
  const step = stepOf(partOf(control, PREPARED_AT, 1), index, count);
  return audio.write(name, shape, (sink) =>
    playPlan(plan, { range, tails: true }, step, () => Promise.resolve(new Map([[stripId, sink]]))),
  );
}

/** Muted clips are left where they are. */
export async function consolidate(
  context: TaskContext,
  { clips: ids }: TaskOf<'consolidate'>,
): Promise<EditOutcome> {
  const heard = findClips(context.session, ids).flatMap(({ clip }) => (clip.mute ? [] : clip.id));
  const { plan, session } = await planOf(context, withOnlyClips(context.session, heard));
  const edits: Edit[] = heard.length === 0 ? [] : [{ type: 'removeClips', clips: heard }];
  for (const [index, { id, name, clips }] of session.tracks.entries()) {
    const range = {
      start: clips[0].start,
      end: clips.reduce((end, clip) => Math.max(end, clipEnd(clip)), 0),
    };
    if (range.end === range.start) continue;
    const written = await render(
      context,
      isolateStrip(plan, id, 'effects'),
      id,
      range,
      `${name} consolidated`,
      [index, session.tracks.length],
    );
    const clip = {
      ...written,
      name: clipName(clips[0]),
      start: range.start,
      crossfade: clips.some(({ crossfade }) => crossfade),
    };
    edits.push({ type: 'addClips', track: id, clips: [clip] });
  }
  return outcomeOf('Consolidate', edits);
}

export async function freeze(context: TaskContext, { track }: TaskOf<'freeze'>): Promise<EditOutcome> {
  const { id, name } = trackById(context.session, track);
  const variant = withOnlyTracks(context.session, [id]);
  const tracks = variant.tracks.map((other) => (other.id === id ? { ...other, frozen: null } : other));
  const plan = isolateStrip((await planOf(context, { ...variant, tracks })).plan, id, 'effects');
  const clips = plan.feeds.find(({ trackId }) => trackId === id)?.clips ?? [];
  const end = clips.reduce((latest, clip) => Math.max(latest, clipEnd(clip)), 0);
  if (end === 0) throw new WavedeskError(`"${name}" has no audio to freeze.`);
  const { file } = await render(context, plan, id, { start: 0, end }, `${name} frozen`);
  return outcomeOf(`Freeze ${name}`, [{ type: 'setStrip', strip: id, changes: { frozen: file } }]);
}

/** Sends, buses and the master are left out. The tracks themselves stay as they are. */
export async function bounce(
  context: TaskContext,
  { tracks: ids, start, end }: TaskOf<'bounce'>,
): Promise<EditOutcome> {
  const { session } = context;
  checkRange({ start, end });
  const tracks = ids.map((id) => trackById(session, id));
  if (tracks.length === 0) throw new WavedeskError('Choose at least one track to bounce.');
  const { plan } = await planOf(context, withOnlyTracks(session, ids));
  const name = tracks.length === 1 ? `${tracks[0].name.slice(0, 200)} bounce` : 'Bounce';
  const written = await render(
    context,
    isolateStrip(plan, MASTER_ID, 'fader'),
    MASTER_ID,
    { start, end },
    name,
  );
  const index = Math.max(...tracks.map((track) => session.tracks.indexOf(track))) + 1;
  return outcomeOf('Bounce', [{ type: 'addTrack', name, index, clips: [{ ...written, start }] }]);
}
