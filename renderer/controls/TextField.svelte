<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';

  interface Props extends HTMLInputAttributes {
    label: string;
    value: string;
    element?: HTMLInputElement;
  }
  let { label, value = $bindable(), element = $bindable(), ...rest }: Props = $props();
</script>

<input
  type="text"
  aria-label={label}
  spellcheck="false"
  autocomplete="off"
  bind:this={element}
  bind:value
  {...rest}
/>

<style>
  input {
    box-sizing: border-box;
    width: 100%;
    min-width: 0;
    height: var(--control-height);
    padding: 0 var(--space-2);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface-0);
    color: var(--text);
    font: inherit;
  }
  input::placeholder {
    color: var(--text-muted);
  }
  input[aria-invalid='true'] {
    border-color: var(--danger);
    outline-color: var(--danger);
  }
  input:disabled {
    opacity: 0.45;
  }
</style>
