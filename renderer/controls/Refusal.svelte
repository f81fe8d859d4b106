<!-- Says under a field why its text gives no value, and offers the values that it may have meant. -->
<script lang="ts">
  import type { Misreading } from '../../engine/values/read.ts';
  import Button from './Button.svelte';

  interface Props {
    field: HTMLElement;
    misreading: Misreading;
    format: (value: number) => string;
    onpick: (value: number) => void;
  }
  const { field, misreading, format, onpick }: Props = $props();

  const GAP_PIXELS = 6;

  const offers = $derived(misreading.kind === 'ambiguous' ? misreading.values : []);

  /** As a popover it is above every dialog, and no strip or bar cuts it off. */
  function show(bubble: HTMLElement): void {
    bubble.showPopover();
    const { left, top, bottom } = field.getBoundingClientRect();
    const { width, height } = bubble.getBoundingClientRect();
    const fitsBelow = bottom + height + 2 * GAP_PIXELS < innerHeight;
    bubble.style.left = `${Math.max(GAP_PIXELS, Math.min(left, innerWidth - width - GAP_PIXELS))}px`;
    bubble.style.top = `${fitsBelow ? bottom + GAP_PIXELS : top - height - GAP_PIXELS}px`;
  }
</script>

<!-- A press on it leaves the focus in the field. -->
<div popover="manual" role="presentation" onmousedown={(event) => event.preventDefault()} {@attach show}>
  <p role="alert">{misreading.message}</p>
  {#each offers as value (value)}
    <Button tabindex={-1} onclick={() => onpick(value)}>{format(value)}</Button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
    inset: 0 auto auto 0;
    width: max-content;
    max-width: 280px;
    margin: 0;
    padding: 6px var(--space-2);
    border: 1px solid var(--danger);
    border-radius: var(--radius);
    background: var(--surface-2);
    box-shadow: var(--shadow);
    color: var(--text);
    font: var(--text-normal) / 1.4 var(--font);
    text-align: left;
    white-space: normal;
  }
  p {
    flex-basis: 100%;
    overflow-wrap: anywhere;
  }
</style>
