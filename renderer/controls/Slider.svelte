<!-- What knobs and faders share: the gestures, the typed value, and what a screen reader is told. -->
<script lang="ts">
  import { tick, type Snippet } from 'svelte';
  import { adjustable } from './adjustable.ts';
  import type { Control } from './control.ts';
  import { tooltip } from './tooltip.ts';
  import ValueInput from './ValueInput.svelte';

  interface Props {
    control: Control;
    axis: 'x' | 'y';
    travelPixels?: number;
    children: Snippet;
  }
  const { control, axis, travelPixels, children }: Props = $props();

  let slider: HTMLElement;
  /** Only someone who came by the keyboard wants it back. */
  let returnsFocus = false;
  /** What the field for typing opened with, while it is open. */
  let opening = $state<string | null>(null);
  let draft = $state<string | null>(null);

  const text = $derived(control.scale.format(control.value));
  const spoken = $derived(
    control.modulatedRange
      ? `${text}, modulated from ${control.modulatedRange.map((end) => control.scale.format(end)).join(' to ')}`
      : text,
  );

  export function type(firstCharacter: string | null, isByKey = false): void {
    returnsFocus = isByKey;
    [opening, draft] = [text, firstCharacter];
  }

  function close(): void {
    opening = null;
    if (returnsFocus) slider.focus();
  }
</script>

<div
  class="slider"
  class:learning={control.isLearning}
  style:cursor={axis === 'x' ? 'ew-resize' : 'ns-resize'}
  style:--fill={control.isAutomated ? 'var(--play)' : undefined}
  data-adjustable
  data-param-of={control.target?.strip}
  data-param={control.target?.param}
  role="slider"
  tabindex="0"
  aria-label={control.label}
  aria-orientation={axis === 'x' ? 'horizontal' : 'vertical'}
  aria-valuemin={control.scale.min}
  aria-valuemax={control.scale.max}
  aria-valuenow={control.value}
  aria-valuetext={spoken}
  bind:this={slider}
  use:adjustable={{ control, axis, travelPixels, ontype: type }}
  use:tooltip={`${control.label}: ${spoken}. ${control.description ?? ''}`}
>
  {@render children()}
</div>
{#if opening !== null}
  <div class="entry" {@attach (entry) => void tick().then(() => entry.querySelector('input')?.focus())}>
    <ValueInput
      label="Value of {control.label}"
      text={opening}
      notation={control.scale}
      bind:draft
      onvalue={(value) => control.commit(value)}
      ondone={close}
      onblur={() => draft === null && (opening = null)}
    />
  </div>
{/if}

<style>
  .slider {
    position: relative;
    width: 100%;
    height: 100%;
    border-radius: var(--radius);
    touch-action: none;
    user-select: none;
  }
  .learning {
    outline: 1px dashed var(--warning);
  }
  /* While a modulator is dragged. */
  .slider:global([data-invites]) {
    outline: 1px dashed var(--modulation);
  }
  .slider:global([data-invites='now']) {
    outline: 2px solid var(--modulation);
  }
  .entry {
    position: absolute;
    top: 50%;
    left: 50%;
    z-index: 2;
    width: 62px;
    translate: -50% -50%;
    --control-height: 20px;
  }
  .entry :global(input) {
    padding: 0 2px;
    text-align: center;
  }
</style>
