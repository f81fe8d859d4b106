<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import { tooltip, type Tip } from './tooltip.ts';

  interface Props extends HTMLButtonAttributes {
    variant?: 'normal' | 'primary' | 'quiet' | 'danger';
    /** Makes it a switch. */
    pressed?: boolean;
    tip?: Tip;
  }
  const { variant = 'normal', pressed, tip, children, ...rest }: Props = $props();
</script>

<button type="button" data-variant={variant} aria-pressed={pressed} use:tooltip={tip} {...rest}>
  {@render children?.()}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    gap: 6px;
    align-items: center;
    justify-content: center;
    height: var(--control-height);
    padding: 0 10px;
    border: 1px solid transparent;
    border-radius: var(--radius);
    background: var(--surface-3);
    color: var(--text);
    font: inherit;
    white-space: nowrap;
    cursor: pointer;
  }
  button[data-variant='quiet'] {
    background: none;
    color: var(--text-muted);
  }
  button:hover:enabled {
    background: var(--surface-4);
    color: var(--text);
  }
  button[data-variant='primary'],
  button[data-variant='primary']:hover:enabled {
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
  }
  button[data-variant='primary']:hover:enabled {
    filter: brightness(1.1);
  }
  button[data-variant='danger'] {
    border-color: var(--danger);
    color: var(--danger);
  }
  button[aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-soft);
    color: var(--text);
  }
  button:disabled {
    opacity: 0.45;
    cursor: default;
  }
</style>
