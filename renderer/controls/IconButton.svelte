<script lang="ts">
  import type { Component } from 'svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import { tooltip } from './tooltip.ts';

  interface Props extends HTMLButtonAttributes {
    icon: Component<{ size?: number }>;
    label: string;
    /** The tooltip, where it should say more than the label. */
    tip?: string;
    shortcut?: string;
    /** Makes it a switch. */
    pressed?: boolean;
    /** The token that colours it while pressed. */
    tone?: 'accent' | 'play' | 'record' | 'solo' | 'mute' | 'warning';
    /** In pixels. */
    size?: number;
  }
  const { icon: Icon, label, tip, shortcut, pressed, tone = 'accent', size = 24, ...rest }: Props = $props();
</script>

<button
  type="button"
  aria-label={label}
  aria-pressed={pressed}
  style:--tone="var(--{tone})"
  style:--size="{size}px"
  use:tooltip={{ text: tip ?? label, shortcut }}
  {...rest}
>
  <Icon size={2 * Math.round(size * 0.29)} />
</button>

<style>
  button {
    display: inline-grid;
    flex: none;
    place-items: center;
    width: var(--size);
    height: var(--size);
    padding: 0;
    border: 0;
    border-radius: var(--radius);
    background: none;
    color: var(--text-muted);
    cursor: pointer;
  }
  button:hover:enabled {
    background: var(--surface-4);
    color: var(--text);
  }
  button[aria-pressed='true'],
  button[aria-pressed='true']:hover:enabled {
    background: color-mix(in srgb, var(--tone) 18%, transparent);
    color: var(--tone);
  }
  button:disabled {
    opacity: 0.4;
    cursor: default;
  }
</style>
