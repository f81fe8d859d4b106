<!-- What an export covers: the time, the mix and the stems. -->
<script lang="ts">
  import { marksFault } from '../../../engine/session/fault-markers.ts';
  import { endFrameOf } from '../../../engine/session/queries.ts';
  import { MASTER_ID, type FrameRange, type Session } from '../../../engine/session/types.ts';
  import Button from '../../controls/Button.svelte';
  import Select from '../../controls/Select.svelte';
  import TextField from '../../controls/TextField.svelte';
  import { selection } from '../../state/selection.svelte.ts';
  import { formatSeconds } from '../../state/time-units.ts';
  import { choosePaths } from '../choose-paths.ts';
  import Field from '../Field.svelte';
  import { exporting } from './exporting.svelte.ts';
  import StripChoice from './StripChoice.svelte';

  interface Props {
    session: Session;
    /** The ids of the selected clips, while only those are exported. No job can hold them. */
    clips: string[] | undefined;
  }
  let { session, clips = $bindable() }: Props = $props();

  const PARTS = [
    { value: 'mix', label: 'The mix' },
    { value: 'stems', label: 'Stems' },
    { value: 'both', label: 'The mix and the stems' },
    { value: 'video', label: 'The mix, as the sound of a video' },
  ] as const;
  const STEMS = [
    { value: 'master', label: 'Each track or bus that feeds the master' },
    { value: 'tracks', label: 'Each track' },
    { value: 'chosen', label: 'Chosen tracks and buses' },
  ] as const;

  const { range } = selection;
  const selectedClips = [...selection.clips];
  const { span, stems, mix, tracks, video } = $derived(exporting.form);
  const strips = $derived([...session.tracks, ...session.buses]);

  const clock = (frame: number): string => formatSeconds(frame / session.sampleRate, 1);
  const describe = ({ start, end }: FrameRange): string => `${clock(start)} to ${clock(end)}`;
  const counted = (value: Time, label: string, count: number) => ({
    value,
    label: `${label} (${count || 'none'})`,
    disabled: count === 0,
  });

  type Time = 'all' | 'selection' | 'range' | 'regions' | 'clips' | 'trackClips' | 'selectedClips';
  const time = $derived.by((): Time => {
    if (typeof span === 'object')
      return span.start === range?.start && span.end === range.end ? 'selection' : 'range';
    if (span !== 'clips') return span ?? 'all';
    return clips ? 'selectedClips' : tracks ? 'trackClips' : 'clips';
  });
  const times = $derived.by((): { value: Time; label: string; disabled?: boolean }[] => {
    const clipCount = session.tracks
      .flatMap((track) => [...track.clips, ...track.noteClips])
      .filter(({ mute }) => !mute).length;
    const regions = session.markers.filter((marker) => marker.length > 0 && !marksFault(marker));
    return [
      { value: 'all', label: `Everything (${clock(endFrameOf(session))})` },
      { value: 'selection', label: `The selection (${range ? describe(range) : 'none'})`, disabled: !range },
      ...(time === 'range' && typeof span === 'object' ? [{ value: time, label: describe(span) }] : []),
      counted('regions', 'Each region', regions.length),
      counted('clips', 'Each clip', clipCount),
      { value: 'trackClips', label: 'Each clip of chosen tracks', disabled: clipCount === 0 },
      counted('selectedClips', 'Each selected clip', selectedClips.length),
    ];
  });

  function setTime(next: Time): void {
    if (next === 'range') return;
    clips = next === 'selectedClips' ? selectedClips : undefined;
    if (next === 'all' || next === 'regions' || next === 'selection') {
      const chosen = {
        all: undefined,
        regions: 'regions' as const,
        selection: range ? { start: range.start, end: range.end } : undefined,
      };
      return exporting.change({
        span: chosen[next],
        tracks: undefined,
        ...(next === 'regions' && { video: undefined }),
      });
    }
    const ids = next === 'trackClips' ? session.tracks.slice(0, 1).map(({ id }) => id) : undefined;
    exporting.change({ span: 'clips', tracks: ids, mix: undefined, stems: undefined, video: undefined });
  }

  function setParts(next: (typeof PARTS)[number]['value']): void {
    exporting.change({
      mix: next === 'stems' ? false : undefined,
      stems: next === 'mix' || next === 'video' ? undefined : (stems ?? 'master'),
      video: next === 'video' ? '' : undefined,
      ...(next === 'video' && { namePattern: undefined, span: span === 'regions' ? undefined : span }),
    });
  }

  async function chooseVideo(): Promise<void> {
    const [chosen] = await choosePaths({
      kind: 'audio-file',
      title: 'Choose the video',
      defaultPath: video || undefined,
    });
    if (chosen !== undefined) exporting.change({ video: chosen });
  }

  function setStems(next: (typeof STEMS)[number]['value']): void {
    const shown = stems === 'tracks' ? session.tracks : strips.filter(({ output }) => output === MASTER_ID);
    exporting.change({ stems: next === 'chosen' ? shown.map(({ id }) => id) : next });
  }
</script>

<Field label="Time"><Select label="Time" value={time} options={times} onchange={setTime} /></Field>
{#if span !== 'clips'}
  <Field label="Write">
    <Select
      label="Write"
      value={video !== undefined ? 'video' : stems === undefined ? 'mix' : mix === false ? 'stems' : 'both'}
      options={PARTS}
      onchange={setParts}
    />
  </Field>
{:else if tracks}
  <Field label="Tracks">
    <StripChoice
      label="Tracks"
      strips={session.tracks}
      chosen={tracks}
      onchange={(ids) => exporting.change({ tracks: ids })}
    />
  </Field>
{/if}
{#if video !== undefined}
  <Field label="Video" hint="Its picture is copied untouched. The export's start goes with its first frame.">
    <TextField label="Video" bind:value={() => video ?? '', (text) => exporting.change({ video: text })} />
    <Button onclick={chooseVideo}>Find…</Button>
  </Field>
{/if}
{#if stems !== undefined}
  <Field label="Stems">
    <Select
      label="Stems"
      value={Array.isArray(stems) ? 'chosen' : stems}
      options={STEMS}
      onchange={setStems}
    />
  </Field>
  {#if Array.isArray(stems)}
    <Field label="">
      <StripChoice
        label="Tracks and buses"
        {strips}
        chosen={stems}
        onchange={(ids) => exporting.change({ stems: ids })}
      />
    </Field>
  {/if}
{/if}
