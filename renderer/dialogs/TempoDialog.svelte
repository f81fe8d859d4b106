<!-- One point of the tempo map, new or not. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Session } from '../../engine/session/types.ts';
  import { tempoMapOf } from '../../engine/tempo/tempo-map.ts';
  import type { TempoChange } from '../../engine/tempo/types.ts';
  import { hasMetre, pointEdit } from '../../engine/session/tempo-points.ts';
  import { BEAT_UNIT_OPTIONS, TEMPO_FIELDS } from '../commands/lists/tempo.ts';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import { host } from '../host/host.svelte.ts';
  import { stepFrames, timeNotation } from '../state/time-units.ts';
  import Field from './Field.svelte';

  interface Props {
    session: Session;
    point: TempoChange;
    isNew: boolean;
    close: () => void;
  }
  const { session, point, isNew, close }: Props = $props();

  const [map, given] = untrack(() => [tempoMapOf(session), point] as const);
  const isFirst = given.beat === 0;
  const [firstBpm, firstMetre] = [
    given.bpm ?? Number(map.bpmAtBeat(given.beat).toFixed(2)),
    map.metreAt(given.beat),
  ];

  let beat = $state(given.beat);
  let bpm = $state(firstBpm);
  let ramp = $state(given.ramp ?? false);
  let beatsPerBar = $state(firstMetre.beatsPerBar);
  let beatUnit = $state(firstMetre.beatUnit);

  const frame = $derived(Math.round(map.frameAt(beat)));

  /** It states what it stated before, and what has been changed. With neither, it holds the tempo for a ramp to leave. */
  function submit(): void {
    const statesMetre =
      hasMetre(given) || beatsPerBar !== firstMetre.beatsPerBar || beatUnit !== firstMetre.beatUnit;
    const statesTempo = given.bpm !== undefined || bpm !== firstBpm || ramp || !statesMetre;
    const change = {
      beat,
      ...(statesTempo && { bpm, ramp, rampBpm: given.rampBpm }),
      ...(statesMetre && { beatsPerBar, beatUnit }),
    };
    void host.edit(isNew ? { type: 'setTempoChange', change } : pointEdit(given, change));
    close();
  }
</script>

<Dialog
  title={isFirst ? 'First tempo and metre' : 'Tempo and metre'}
  width={400}
  onclose={close}
  onsubmit={submit}
>
  <Field label="Tempo">
    <NumberField {...TEMPO_FIELDS.bpm} value={bpm} onchange={(value) => (bpm = value)} />
  </Field>
  {#if !isFirst}
    <Field label="Approach">
      <Checkbox label="Ramp from the tempo before" checked={ramp} onchange={(value) => (ramp = value)} />
    </Field>
  {/if}
  <Field label="Metre" hint={isFirst ? undefined : 'Another metre begins a bar here.'}>
    <NumberField
      {...TEMPO_FIELDS.beatsPerBar}
      width={40}
      value={beatsPerBar}
      onchange={(value) => (beatsPerBar = value)}
    />
    <span class="muted" aria-hidden="true">/</span>
    <span>
      <Select
        label="Beat unit"
        options={BEAT_UNIT_OPTIONS}
        value={beatUnit}
        onchange={(value) => (beatUnit = value)}
      />
    </span>
  </Field>
  {#if !isFirst}
    <Field label="From">
      <NumberField
        label="From"
        width={110}
        min={1}
        step={4 * stepFrames('beats', session, frame)}
        notation={timeNotation('beats', session, { min: 1 })}
        value={frame}
        onchange={(value) => (beat = map.beatNear(Math.round(value)))}
      />
    </Field>
  {/if}
  {#snippet footer()}
    <Button onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary">{isNew ? 'Add' : 'Set'}</Button>
  {/snippet}
</Dialog>
