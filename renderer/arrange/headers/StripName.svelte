<script lang="ts">
  import { MASTER_ID, type Fader } from '../../../engine/session/types.ts';
  import { host } from '../../host/host.svelte.ts';
  import { selectStrip } from '../../state/strips.ts';
  import { interaction } from '../interaction.svelte.ts';
  import { viewport } from '../viewport.svelte.ts';

  const { fader, isSelected }: { fader: Fader; isSelected: boolean } = $props();

  function finish(typed: string): void {
    if (interaction.renaming !== fader.id) return;
    interaction.renaming = null;
    const name = typed.trim();
    if (name && name !== fader.name) void host.edit({ type: 'setStrip', strip: fader.id, changes: { name } });
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    finish(event.key === 'Enter' ? event.currentTarget.value : '');
    viewport.element?.focus();
  }

  function takeFocus(input: HTMLInputElement): void {
    input.focus();
    input.select();
  }
</script>

{#if interaction.renaming === fader.id}
  <input
    aria-label="Track name"
    maxlength="256"
    spellcheck="false"
    value={fader.name}
    use:takeFocus
    {onkeydown}
    onblur={({ currentTarget }) => queueMicrotask(() => finish(currentTarget.value))}
  />
{:else}
  <button
    type="button"
    class="truncate"
    data-grip
    aria-pressed={isSelected}
    onclick={(event) => event.detail === 0 && selectStrip(fader.id, event)}
    ondblclick={() => fader.id !== MASTER_ID && (interaction.renaming = fader.id)}
  >
    {fader.name}
  </button>
{/if}

<style>
  button,
  input {
    flex: 1;
    min-width: 0;
    height: 20px;
    padding: 0 2px;
    border: 0;
    border-radius: 3px;
    font-weight: 600;
    text-align: left;
  }
  input {
    background: var(--surface-0);
  }
</style>
