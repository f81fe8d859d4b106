<!-- Each change is heard at once, and is one undo step. With several clips it shows the first, and changes all. -->
<script lang="ts">
  import { MAX_SEMITONES } from '../../engine/dsp/stretch/limits.ts';
  import { isBent } from '../../engine/session/bends/names.ts';
  import { clipName } from '../../engine/session/clips.ts';
  import type { ClipChanges } from '../../engine/session/edits/types.ts';
  import { STRIP_PARAMS } from '../../engine/session/params.ts';
  import { findClips } from '../../engine/session/queries.ts';
  import { LIMITS } from '../../engine/session/schema.ts';
  import { FADE_SHAPES, type Clip, type Session } from '../../engine/session/types.ts';
  import { framesToSpare } from '../arrange/actions/clip-edits.ts';
  import { TEMPO_FIELDS } from '../commands/lists/tempo.ts';
  import { runCommand } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { formatValue } from '../controls/format.ts';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import TextField from '../controls/TextField.svelte';
  import { host } from '../host/host.svelte.ts';
  import { preferences } from '../state/preferences.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { stepFrames, timeNotation, type TimeLimits } from '../state/time-units.ts';
  import { fileFlaws } from './file-flaws.svelte.ts';
  import Field from './Field.svelte';
  import Message from './Message.svelte';
  import Section from './Section.svelte';

  const { session, ids, close }: { session: Session; ids: readonly string[]; close: () => void } = $props();

  const SHAPES = FADE_SHAPES.map((value) => {
    return { value, label: value[0].toUpperCase() + value.slice(1).replace('l-p', 'l p') };
  });
  const STRETCHERS = [
    { value: 'studio', label: 'Studio' },
    { value: 'grains', label: 'Grains' },
  ] as const;
  const FADES = [
    ['Fade in', 'fadeIn', 'fadeInShape'],
    ['Fade out', 'fadeOut', 'fadeOutShape'],
  ] as const;

  const clips = $derived([...ids]);
  const chosen = $derived(findClips(session, ids).map((placed) => placed.clip));
  const clip = $derived(chosen.at(0));
  const channels = $derived([
    { value: null, label: 'All' },
    ...Array.from({ length: (clip && host.lookupSource(clip)?.channelCount) ?? 0 }, (_, value) => {
      return { value, label: `Only channel ${value + 1}` };
    }),
  ]);

  const set = (changes: ClipChanges): Promise<boolean> => host.edit({ type: 'setClips', clips, changes });

  const lengthLimits = (one: Clip): TimeLimits => ({
    isLength: true,
    min: 1,
    max: Math.min(one.length + framesToSpare(one), LIMITS.frame - one.start),
  });
  const longestFade = (): number => chosen.reduce((frames, { length }) => Math.min(frames, length), Infinity);

  function run(command: string): void {
    selection.selectClips(ids);
    runCommand(command);
  }
</script>

{#snippet time(
  label: string,
  field: 'start' | 'length' | 'fadeIn' | 'fadeOut',
  frames: number,
  limits: TimeLimits,
)}
  {@const unit = preferences.unit.value}
  <NumberField
    {label}
    width={110}
    min={limits.min ?? 0}
    max={limits.max}
    step={stepFrames(unit, session, clip?.start)}
    notation={timeNotation(unit, session, { ...limits, fromFrame: clip?.start })}
    value={frames}
    onchange={(value) => set({ [field]: Math.round(value) })}
  />
{/snippet}

<Dialog title={ids.length > 1 ? `${ids.length} clips` : 'Clip properties'} width={460} onclose={close}>
  {#if clip}
    <Section title="Clip">
      <Field label="Name" hint={ids.length > 1 ? undefined : clip.file}>
        <TextField
          label="Name"
          maxlength={256}
          placeholder={clipName({ ...clip, name: '' })}
          value={clip.name}
          onchange={({ currentTarget }) => set({ name: currentTarget.value.trim() })}
        />
      </Field>
      {#if ids.length === 1}
        {@const flaw = fileFlaws.byFile.get(clip.file)}
        {#if flaw}<Message tone="warning" text={flaw} />{/if}
        <Field label="Start">{@render time('Start', 'start', clip.start, {})}</Field>
        <Field label="Length">{@render time('Length', 'length', clip.length, lengthLimits(clip))}</Field>
      {/if}
      {#if channels.length > 2}
        <Field label="Channels">
          <Select
            label="Channels"
            value={clip.channel}
            options={channels}
            onchange={(channel) => set({ channel })}
          />
        </Field>
      {/if}
    </Section>
    <Section title="Level">
      <Field label="Gain">
        {@const { min, max } = STRIP_PARAMS.gainDb}
        <NumberField
          label="Gain"
          unit="dB"
          width={80}
          {min}
          {max}
          silence={min}
          step={0.5}
          value={clip.gainDb}
          onchange={(gainDb) => set({ gainDb })}
        />
        <Checkbox label="Mute" checked={clip.mute} onchange={(mute) => set({ mute })} />
      </Field>
      {#each FADES as [label, length, shape] (label)}
        <Field {label}>
          {@render time(label, length, clip[length], { isLength: true, max: longestFade() })}
          <Select
            label="{label} shape"
            value={clip[shape]}
            options={SHAPES}
            onchange={(value) => set({ [shape]: value })}
          />
        </Field>
      {/each}
      <Field label="Overlaps">
        <Checkbox
          label="Crossfade with other clips"
          checked={clip.crossfade}
          onchange={(crossfade) => set({ crossfade })}
        />
      </Field>
    </Section>
    <Section title="Time">
      <Field label="Speed">
        <NumberField
          label="Speed"
          unit="×"
          width={80}
          min={1 / 16}
          max={16}
          step={0.05}
          value={clip.speed}
          onchange={(speed) => host.edit({ type: 'retimeClips', clips, speed })}
        />
        <span class="muted">as on tape: {formatValue(12 * Math.log2(clip.speed), 'st')}</span>
      </Field>
      <Field label="Stretch">
        <NumberField
          label="Stretch"
          unit="×"
          width={80}
          min={1 / 16}
          max={100}
          step={0.05}
          value={clip.stretch}
          onchange={(stretch) => host.edit({ type: 'retimeClips', clips, stretch })}
        />
        {#if clip.stretch !== 1 && clip.semitones === 0 && !isBent(clip)}
          <Select
            label="Stretch mode"
            value={clip.stretchMode}
            options={STRETCHERS}
            onchange={(stretchMode) => host.edit({ type: 'retimeClips', clips, stretchMode })}
          />
        {:else}
          <span class="muted">as long, at the same pitch</span>
        {/if}
      </Field>
      <Field label="Transpose">
        <NumberField
          label="Transpose"
          unit="st"
          width={80}
          min={-MAX_SEMITONES}
          max={MAX_SEMITONES}
          step={1}
          value={clip.semitones}
          onchange={(semitones) => host.edit({ type: 'retimeClips', clips, semitones })}
        />
        <Checkbox
          label="Keep formants"
          checked={clip.keepFormants}
          disabled={clip.semitones === 0}
          onchange={(keepFormants) => host.edit({ type: 'retimeClips', clips, keepFormants })}
        />
      </Field>
      <Field label="Tempo">
        <Checkbox
          label="Follows the song's"
          checked={clip.bpm !== null}
          onchange={() => run('clip.followTempo')}
        />
        {#if clip.bpm !== null}
          <NumberField
            {...TEMPO_FIELDS.bpm}
            label="Its own tempo"
            caption="bpm of its own"
            value={Number(clip.bpm.toFixed(3))}
            onchange={(bpm) => host.edit({ type: 'followTempo', clips, follows: true, bpm })}
          />
        {/if}
      </Field>
      <Field label="Play">
        <Checkbox label="In reverse" checked={clip.reverse} onchange={() => run('clip.reverse')} />
        <Checkbox label="In a loop" checked={clip.loop !== null} onchange={() => run('clip.loop')} />
      </Field>
    </Section>
  {/if}
  {#snippet footer()}<Button
      variant="primary"
      onclick={({ currentTarget }) => currentTarget.form?.reportValidity() && close()}
    >
      Done
    </Button>{/snippet}
</Dialog>
