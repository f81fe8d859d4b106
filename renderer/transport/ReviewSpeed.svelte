<script lang="ts">
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { idsOfSubmenu } from '../commands/menus.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import { host } from '../host/host.svelte.ts';

  const speed = $derived(host.state.transport.reviewSpeed ?? 1);
</script>

<button
  type="button"
  class:on={speed !== 1}
  aria-haspopup="menu"
  aria-label="Review speed: {speed}×"
  use:tooltip={'Listen faster or slower, at the same pitch. No export has it.'}
  onclick={(event) => showContextMenu(event, idsOfSubmenu('Review speed'))}
>
  {speed}×
</button>

<style>
  button {
    width: 40px;
    height: 30px;
    border-radius: var(--radius);
    color: var(--text-muted);
    font-size: var(--text-small);
    font-weight: 600;
    text-align: center;
    cursor: pointer;
  }
  button:hover {
    background: var(--surface-3);
    color: var(--text);
  }
  button.on {
    background: var(--solo);
    color: var(--on-accent);
  }
</style>
