<!-- What knobs and faders share: the gestures, the typed value, and what a screen reader is told. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { adjustable } from './adjustable.ts';
  import type { Control } from './control.ts';
  import { tooltip } from './tooltip.ts';

  interface Props {
    control: Control;
    axis: 'x' | 'y';
    travelPixels?: number;
    children: Snippet;
  }
  const { control, axis, travelPixels, children }: Props = $props();

  let slider: HTMLElement;
  let draft = $state<string | null>(null);
  let isWholeValue = false;

  const text = $derived(control.scale.format(control.value));
  const typed = $derived(draft === null ? null : control.scale.parse(draft, control.value));

  export function type(firstCharacter: string | null): void {
    isWholeValue = firstCharacter === null;
    draft = firstCharacter ?? text;
  }

  function close(isKept: boolean): void {
    if (isKept && typed !== null && draft !== text) control.commit(typed);
    draft = null;
  }

  function entry(input: HTMLInputElement): void {
    input.value = draft ?? '';
    input.focus();
    if (isWholeValue) input.select();
    input.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' && event.key !== 'Escape') return;
      event.preventDefault();
      event.stopPropagation();
      if (event.key === 'Enter' && typed === null) return input.select();
      close(event.key === 'Enter');
      slider.focus();
    });
  }
</script>

<div
  class="slider"
  class:learning={control.isLearning}
  style:cursor={axis === 'x' ? 'ew-resize' : 'ns-resize'}
  style:--fill={control.isAutomated ? 'var(--play)' : undefined}
  role="slider"
  tabindex="0"
  aria-label={control.label}
  aria-orientation={axis === 'x' ? 'horizontal' : 'vertical'}
  aria-valuemin={control.scale.min}
  aria-valuemax={control.scale.max}
  aria-valuenow={control.value}
  aria-valuetext={text}
  bind:this={slider}
  use:adjustable={{ control, axis, travelPixels, ontype: type }}
  use:tooltip={`${control.label}: ${text}. ${control.description ?? ''}`}
>
  {@render children()}
</div>
{#if draft !== null}
  <input
    aria-label="Value of {control.label}"
    aria-invalid={typed === null}
    oninput={({ currentTarget }) => (draft = currentTarget.value)}
    onblur={() => close(true)}
    use:entry
  />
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
  input {
    position: absolute;
    top: 50%;
    left: 50%;
    z-index: 2;
    box-sizing: border-box;
    width: 62px;
    height: 20px;
    padding: 0 2px;
    border: 1px solid var(--accent);
    border-radius: var(--radius);
    outline: none;
    background: var(--surface-0);
    color: var(--text);
    font: inherit;
    text-align: center;
    translate: -50% -50%;
  }
  input[aria-invalid='true'] {
    border-color: var(--danger);
  }
</style>
