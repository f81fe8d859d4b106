<!-- Mute, solo and arm, as far as they apply to this strip or VCA. -->
<script lang="ts">
  import { fadersOf, isTrack } from '../../engine/session/queries.ts';
  import type { Edit } from '../../engine/session/edits/types.ts';
  import { MASTER_ID, type Fader } from '../../engine/session/types.ts';
  import { hasMod } from '../commands/shortcuts.ts';
  import { host } from '../host/host.svelte.ts';
  import { ParamControl } from './param-control.svelte.ts';
  import { tooltip } from './tooltip.ts';

  const { strip }: { strip: Fader } = $props();

  const mute = new ParamControl(() => strip, 'mute');
  const isMuted = $derived(mute.value >= 0.5);

  function toggleSolo(event: MouseEvent): Promise<boolean> {
    const soloing = ({ id }: Fader, solo: boolean): Edit => ({
      type: 'setStrip',
      strip: id,
      changes: { solo },
    });
    if (!host.session || !(hasMod(event) || event.altKey)) return host.edit(soloing(strip, !strip.solo));
    const others = fadersOf(host.session).filter(({ id, solo }) => solo && id !== strip.id);
    const edits = [...others.map((other) => soloing(other, false)), soloing(strip, true)];
    return host.edit({ type: 'batch', label: `Solo only ${strip.name}`, edits });
  }
</script>

<div>
  <button
    type="button"
    style:--tone="var(--mute)"
    aria-label="Mute {strip.name}"
    aria-pressed={isMuted}
    use:tooltip={'Mute'}
    onclick={() => mute.commit(Number(!isMuted))}
    oncontextmenu={(event) => mute.showMenu(event)}
  >
    M
  </button>
  {#if strip.id !== MASTER_ID}
    <button
      type="button"
      style:--tone="var(--solo)"
      aria-label="Solo {strip.name}"
      aria-pressed={strip.solo}
      use:tooltip={'Solo. With Alt, it ends every other solo'}
      onclick={toggleSolo}
    >
      S
    </button>
  {/if}
  {#if isTrack(strip)}
    <button
      type="button"
      style:--tone="var(--record)"
      aria-label="Arm {strip.name}"
      aria-pressed={strip.armed}
      use:tooltip={'Arm for recording'}
      onclick={() => host.edit({ type: 'setStrip', strip: strip.id, changes: { armed: !strip.armed } })}
    >
      <span></span>
    </button>
  {/if}
</div>

<style>
  div {
    display: flex;
    gap: 2px;
  }
  button {
    display: grid;
    flex: 1 0 auto;
    place-items: center;
    width: var(--strip-button-width, 22px);
    height: 20px;
    padding: 0;
    border: 0;
    border-radius: 3px;
    background: var(--surface-3);
    color: var(--text-muted);
    font: inherit;
    font-size: var(--text-small);
    font-weight: 650;
    cursor: pointer;
  }
  button:hover {
    background: var(--surface-4);
    color: var(--text);
  }
  button[aria-pressed='true'] {
    background: var(--tone);
    color: var(--on-accent);
  }
  span {
    width: 8px;
    height: 8px;
    border-radius: 50%;
    background: currentColor;
  }
</style>
