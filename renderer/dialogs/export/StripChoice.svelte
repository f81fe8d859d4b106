<script lang="ts">
  import type { Strip } from '../../../engine/session/types.ts';
  import Checkbox from '../../controls/Checkbox.svelte';

  interface Props {
    label: string;
    strips: readonly Strip[];
    chosen: readonly string[];
    onchange: (ids: string[]) => void;
  }
  const { label, strips, chosen, onchange }: Props = $props();

  const toggle = (id: string, isOn: boolean): void =>
    onchange(
      strips.map((strip) => strip.id).filter((other) => (other === id ? isOn : chosen.includes(other))),
    );
</script>

<div role="group" aria-label={label}>
  {#each strips as { id, name } (id)}
    <Checkbox label={name} checked={chosen.includes(id)} onchange={(isOn) => toggle(id, isOn)} />
  {/each}
</div>

<style>
  div {
    display: grid;
    flex: 1;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 2px var(--space-2);
    max-height: 96px;
    padding: var(--space-1) var(--space-2);
    overflow: hidden auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    overflow-wrap: anywhere;
  }
</style>
