<!-- Fills a range of an automation lane with a repeating shape, which is seen and heard while it is set. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Edit } from '../../engine/session/edits/types.ts';
  import type { FrameRange } from '../../engine/session/types.ts';
  import { targetOf } from '../arrange/actions/points.ts';
  import { LANE_SHAPES, shapePoints, type LaneShape } from '../arrange/lane-shapes.ts';
  import type { RowOf } from '../arrange/rows.ts';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import { scaleOfParam } from '../controls/param-control.svelte.ts';
  import Select from '../controls/Select.svelte';
  import ValueInput from '../controls/ValueInput.svelte';
  import { host } from '../host/host.svelte.ts';
  import Field from './Field.svelte';

  const { row, range, close }: { row: RowOf<'automation'>; range: FrameRange; close: () => void } = $props();

  const MAX_CYCLES = 1000;
  const ENDS = [
    ['From', 'from'],
    ['To', 'to'],
  ] as const;

  const { spec } = untrack(() => row.info);
  const scale = scaleOfParam({ spec });
  const names =
    spec.kind === 'toggle' ? (['Square'] as const) : (Object.keys(LANE_SHAPES) as LaneShape['name'][]);
  const [from, to] = [0.25, 0.75].map(scale.fromPosition);

  let shape = $state.raw<LaneShape>({ name: names[0], from, to, cycles: 1 });
  const change = (changes: Partial<LaneShape>): void => void (shape = { ...shape, ...changes });
  const edit = $derived<Edit>({
    type: 'setAutomation',
    ...targetOf(row),
    points: shapePoints(shape, range),
    range,
  });

  $effect(() => host.preview(edit));

  function insert(): void {
    void host.edit(edit);
    close();
  }

  function cancel(): void {
    host.cancelPreview();
    close();
  }
</script>

<Dialog title="Insert a shape in {row.info.label}" width={340} onclose={cancel} onsubmit={insert}>
  <Field label="Shape">
    <Select
      label="Shape"
      value={shape.name}
      options={names.map((name) => ({ value: name, label: name }))}
      onchange={(name) => change({ name })}
    />
  </Field>
  {#each ENDS as [label, end] (end)}
    <Field {label}>
      <ValueInput
        {label}
        text={scale.format(shape[end])}
        notation={scale}
        onvalue={(value) => change({ [end]: value })}
      />
    </Field>
  {/each}
  <Field label="Cycles">
    <NumberField
      label="Cycles"
      integer
      min={1}
      max={MAX_CYCLES}
      value={shape.cycles}
      onchange={(cycles) => change({ cycles })}
    />
  </Field>
  {#snippet footer()}
    <Button onclick={cancel}>Cancel</Button>
    <Button type="submit" variant="primary">Insert</Button>
  {/snippet}
</Dialog>
