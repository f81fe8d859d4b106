// Tasks that render part of a session to a new float file.
import { definitionOf } from '../../effects/registry.ts';
import { WavedeskError } from '../../errors.ts';
import { refuseUnprinted } from '../../graph/inserts.ts';
import { compilePlan, isolateStrip } from '../../graph/plan.ts';
import type { Plan } from '../../graph/plan-types.ts';
import { startFollowing } from '../../session/bends/switching.ts';
import { summingChannels } from '../../session/channels.ts';
import { clipEnd, clipName } from '../../session/clips.ts';
import type { Edit, NewClip } from '../../session/edits/types.ts';
import { fadesOf, keepingFades } from '../../session/fades.ts';
import { makeClip } from '../../session/parts.ts';
import { byId, findClips, isTrack, stripById, stripsOf, trackById } from '../../session/queries.ts';
import { endlessEffectsOf } from '../../session/endless.ts';
import { thawed } from '../../session/sound.ts';
import { MASTER_ID, type FrameRange, type Session, type Strip, type Track } from '../../session/types.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import { checkRange } from '../export/spans.ts';
import { outputChannelsOf, playPlan, tailFramesOf } from '../play-plan.ts';
import { prepareAudible } from '../../sources/prepare.ts';
import type { EditOutcome } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';
import { withOnlyClips, withOnlySuppliers, withOnlyTracks } from './variants.ts';

const PREPARED_AT = 0.1;
/** Filters state no tail, but go on ringing under the rest of the song. */
const RINGING_SECONDS = 1;

interface Rendering {
  readonly plan: Plan;
  /** With every clip measured. */
  readonly session: Session;
  /** Renders a strip, after its effects or its fader, with its tail. */
  render(
    stripId: string,
    after: 'effects' | 'fader',
    range: FrameRange,
    name: string,
    step?: [index: number, count: number],
  ): Promise<{ file: string; length: number }>;
}

async function renderingOf(
  { folder, audio, control, outboard }: TaskContext,
  variant: Session,
): Promise<Rendering> {
  const { session, lookup, checkUnchanged } = await prepareAudible(
    { session: variant, folder },
    partOf(control, 0, PREPARED_AT),
  );
  const whole = compilePlan(session, lookup);
  return {
    plan: whole,
    session,
    render(stripId, after, range, name, [index, count] = [0, 1]) {
      const plan = isolateStrip(whole, stripId, after);
      if (!outboard) refuseUnprinted(session, plan);
      const shape = { sampleRate: plan.sampleRate, channelCount: outputChannelsOf(plan, stripId) };
      const step = stepOf(partOf(control, PREPARED_AT, 1), index, count);
      return audio.write(name, shape, async (sink) => {
        await playPlan(plan, { range, tails: true, outboard, needsEveryPlugin: true }, step, () =>
          Promise.resolve(new Map([[stripId, sink]])),
        );
        checkUnchanged();
      });
    },
  };
}

function refuseEndless(strips: readonly Strip[], endFrame: number, refusal: string): void {
  const [endless] = strips.flatMap((strip) => endlessEffectsOf(strip, endFrame));
  if (endless)
    throw new WavedeskError(
      `${refusal}, since ${definitionOf(endless).label} plays without end. Bounce a range instead.`,
    );
}

/** Puts a rendering in the place of some clips. Their neighbours keep the fades that they had from them. */
function replacing({ id, clips }: Track, gone: ReadonlySet<string>, rendering: NewClip): Edit[] {
  const made = makeClip(rendering, '');
  const before = new Set([...clips, made]);
  const after = keepingFades(clips, (all) => [...all.filter((clip) => !gone.has(clip.id)), made]);
  const neighbours = after.filter((clip) => clip.id !== made.id && !before.has(clip));
  const crossfade = after.some((clip) => clip.id === made.id && clip.crossfade);
  return [
    ...neighbours.map((clip): Edit => ({
      type: 'setClips',
      clips: [clip.id],
      changes: { ...fadesOf(clip), crossfade: clip.crossfade },
    })),
    { type: 'addClips', track: id, clips: [{ ...rendering, crossfade }] },
  ];
}

/** Muted clips are left where they are. The new clip follows the tempo if all of the others did. */
export async function consolidate(
  context: TaskContext,
  { clips: ids }: TaskOf<'consolidate'>,
): Promise<EditOutcome> {
  const heard = new Set(findClips(context.session, ids).flatMap(({ clip }) => (clip.mute ? [] : clip.id)));
  const { session, render } = await renderingOf(context, withOnlyClips(context.session, [...heard]));
  refuseEndless(session.tracks, 0, 'These clips cannot be consolidated');
  const edits: Edit[][] = heard.size === 0 ? [] : [[{ type: 'removeClips', clips: [...heard] }]];
  for (const [index, { id, name, clips }] of session.tracks.entries()) {
    const range = {
      start: clips[0].start,
      end: clips.reduce((end, clip) => Math.max(end, clipEnd(clip)), 0),
    };
    if (range.end === range.start) continue;
    const written = await render(id, 'effects', range, `${name} consolidated`, [
      index,
      session.tracks.length,
    ]);
    const crossfade = clips.some((clip) => clip.crossfade);
    const rendering = { ...written, name: clipName(clips[0]), start: range.start, crossfade };
    const follows = clips.every(({ bpm }) => bpm !== null);
    const made = follows ? startFollowing(makeClip(rendering, 'new'), range, session) : rendering;
    edits.push(replacing(trackById(context.session, id), heard, made));
  }
  return outcomeOf('Consolidate', edits.flat());
}

export async function freeze(context: TaskContext, { track }: TaskOf<'freeze'>): Promise<EditOutcome> {
  const strip = stripById(context.session, track);
  const { id, name } = strip;
  const variant = withOnlySuppliers(context.session, id);
  // It runs to the end of its keys too, which shape its tail.
  const { plan, session, render } = await renderingOf(context, thawed(variant, [stripById(variant, id)]));
  const heard = isTrack(strip) ? [stripById(session, id)] : stripsOf(session);
  refuseEndless(heard, plan.endFrame, `"${name}" cannot be frozen`);
  if ((isTrack(strip) && strip.clips.length + strip.noteClips.length === 0) || plan.endFrame === 0)
    throw new WavedeskError(`"${name}" has no audio to freeze.`);
  const tailFrames = await tailFramesOf(isolateStrip(plan, id, 'effects'));
  const frozenMargin = RINGING_SECONDS * plan.sampleRate;
  const range = { start: 0, end: plan.endFrame + tailFrames + frozenMargin };
  const { file } = await render(id, 'effects', range, `${name} frozen`);
  return outcomeOf(`Freeze ${name}`, [
    { type: 'setStrip', strip: id, changes: { frozen: file, frozenMargin } },
  ]);
}

/** The new track holds what these tracks or buses alone give the master. They themselves stay as they are. */
export async function bounce(
  context: TaskContext,
  { tracks: ids, start, end }: TaskOf<'bounce'>,
): Promise<EditOutcome> {
  const { session } = context;
  checkRange({ start, end });
  const tracks = ids.map((id) => byId([...session.tracks, ...session.buses], id, 'track or bus'));
  if (tracks.length === 0) throw new WavedeskError('Choose at least one track to bounce.');
  const { render } = await renderingOf(context, withOnlyTracks(session, ids));
  const name = tracks.length === 1 ? `${tracks[0].name.slice(0, 200)} bounce` : 'Bounce';
  const written = await render(MASTER_ID, 'fader', { start, end }, name);
  const index = session.tracks.findLastIndex(({ id }) => ids.includes(id)) + 1 || session.tracks.length;
  const settings = summingChannels(session.master) > 2 ? { layout: session.master.layout } : {};
  return outcomeOf('Bounce', [{ type: 'addTrack', name, index, settings, clips: [{ ...written, start }] }]);
}
