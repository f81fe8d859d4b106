<!-- A strip's inserts, then its sends. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { MASTER_ID, type Session, type Strip } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import {
    chooseEffect,
    effectLabel,
    effectMenu,
    onEffectKey,
    showEffect,
    toggleBypass,
  } from '../effects/effect-actions.ts';
  import { dragEffect, isDropTarget } from '../effects/effect-drag.svelte.ts';
  import { addSendMenu } from './routing-menus.ts';
  import SendRow from './SendRow.svelte';

  const { session, strip }: { session: Session; strip: Strip } = $props();
</script>

<div class="slots" data-scrolls>
  {#each strip.effects as effect, index (effect.id)}
    {@const label = effectLabel(effect)}
    <div class="insert" class:target={isDropTarget(strip, index)} data-effect={effect.id}>
      <button
        type="button"
        class="power"
        aria-label="{label} on"
        aria-pressed={!effect.bypass}
        use:tooltip={effect.bypass ? 'Bypassed. Switch it on' : 'Bypass'}
        onclick={() => toggleBypass(strip, effect)}
      ></button>
      <button
        type="button"
        class="name truncate"
        class:muted={effect.bypass}
        use:tooltip={`${label}. Click to edit; drag to move, with Alt to copy`}
        onclick={() => showEffect(strip.id, effect.id)}
        onpointerdown={(event) => dragEffect(event, strip, effect)}
        onkeydown={(event) => onEffectKey(event, strip, effect)}
        oncontextmenu={(event) => showContextMenu(event, effectMenu(strip, effect))}
      >
        {label}
      </button>
    </div>
  {/each}
  <button
    type="button"
    class="add"
    class:target={isDropTarget(strip, strip.effects.length)}
    data-adds-effect
    aria-label="Add an effect to {strip.name}"
    onclick={() => chooseEffect(strip)}
  >
    <Plus size={11} /> Effect
  </button>
  {#if strip.id !== MASTER_ID}
    {#each strip.sends as send (send.to)}
      <SendRow {session} {strip} {send} />
    {/each}
    <button
      type="button"
      class="add"
      aria-label="Add a send to {strip.name}"
      aria-haspopup="menu"
      onclick={(event) => showContextMenu(event, addSendMenu(session, strip))}
    >
      <Plus size={11} /> Send
    </button>
  {/if}
</div>

<style>
  .slots {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 2px;
    min-height: 0;
    overflow: hidden auto;
    font-size: var(--text-small);
  }
  .slots::-webkit-scrollbar {
    width: 4px;
  }
  .slots::-webkit-scrollbar-thumb {
    min-height: 16px;
    border: 0;
  }
  .insert,
  .add {
    display: flex;
    flex: none;
    height: 18px;
    border-radius: 3px;
  }
  .insert {
    background: var(--surface-3);
  }
  .insert:hover,
  .add:hover {
    background: var(--surface-4);
    color: var(--text);
  }
  .target {
    box-shadow: inset 0 2px var(--accent);
  }
  button {
    cursor: pointer;
  }
  .power {
    flex: none;
    width: 15px;
    background: radial-gradient(circle, var(--light, var(--line-strong)) 2.5px, transparent 3.5px);
  }
  .power[aria-pressed='true'] {
    --light: var(--accent);
  }
  .name {
    flex: 1;
    text-align: left;
    touch-action: none;
  }
  .add {
    gap: 2px;
    align-items: center;
    padding-left: 2px;
    color: var(--text-muted);
  }
</style>
