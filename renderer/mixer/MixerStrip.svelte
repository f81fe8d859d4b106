<script lang="ts">
  import CircleSlash2 from '@lucide/svelte/icons/circle-slash-2';
  import EllipsisVertical from '@lucide/svelte/icons/ellipsis-vertical';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import Snowflake from '@lucide/svelte/icons/snowflake';
  import { colorOf, isStrip, isTrack, stripsOf } from '../../engine/session/queries.ts';
  import { MASTER_ID, type Fader, type Session } from '../../engine/session/types.ts';
  import { SEPARATOR, showContextMenu } from '../commands/context-menu.svelte.ts';
  import { stripMenu } from '../commands/strip-menu.ts';
  import { runCommand } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import FoldButton from '../controls/FoldButton.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import MenuButton from '../controls/MenuButton.svelte';
  import StripButtons from '../controls/StripButtons.svelte';
  import { tooltip } from '../controls/tooltip.ts';
  import { host } from '../host/host.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { selectStrip } from '../state/strips.ts';
  import LevelSection from './LevelSection.svelte';
  import Panner from './Panner.svelte';
  import { AUTOMATION_LABELS, automationMenu, memberMenu, mixingMenu, setStrip } from './routing-menus.ts';
  import StripRouting from './StripRouting.svelte';

  interface Props {
    session: Session;
    fader: Fader;
    isNarrow: boolean;
    /** By a mute, its VCA, its folder, or another strip's solo. */
    isSilenced?: boolean;
    isFolder?: boolean;
    /** For a press on its name, by which it can be dragged. */
    ongrab?: (press: PointerEvent) => void;
  }
  const { session, fader, isNarrow, isSilenced, isFolder, ongrab }: Props = $props();

  const isMaster = $derived(fader.id === MASTER_ID);
  const isSelected = $derived(selection.strip === fader.id || selection.tracks.includes(fader.id));
  const isBus = $derived(isStrip(fader) && !isTrack(fader) && !isMaster);

  function showMenu(event: Event): void {
    showContextMenu(event, [...mixingMenu(session, fader), SEPARATOR, ...stripMenu(session, fader)]);
  }
</script>

<div
  class="strip"
  class:selected={isSelected}
  class:narrow={isNarrow}
  class:silenced={isSilenced}
  role="group"
  aria-label="{fader.name} strip"
  data-strip={fader.id}
  style:--color={isSilenced ? 'var(--line-strong)' : isMaster ? 'var(--text-muted)' : colorOf(session, fader)}
  oncontextmenu={showMenu}
>
  <div class="head">
    {#if isFolder}<FoldButton {session} folder={fader} size={isNarrow ? 16 : 20} />{/if}
    <button
      type="button"
      class="name truncate"
      aria-pressed={isSelected}
      use:tooltip={isSilenced ? `${fader.name} is silenced` : fader.name}
      onclick={(event) => selectStrip(fader.id, event)}
      onpointerdown={ongrab}
      ondblclick={() => runCommand('track.rename')}
    >
      {fader.name}
    </button>
    {#if isStrip(fader) && fader.frozen !== null}
      <IconButton
        icon={Snowflake}
        label="Unfreeze {fader.name}"
        tip="Frozen. Click to unfreeze."
        size={20}
        pressed
        onclick={() => setStrip(fader, { frozen: null })}
      />
    {/if}
    {#if !isNarrow}
      {#if isBus}<span class="kind muted">Bus</span>{/if}
      {#if isStrip(fader)}
        <IconButton
          icon={CircleSlash2}
          label="Invert polarity of {fader.name}"
          tip="Invert polarity"
          size={20}
          pressed={fader.invert}
          onclick={() => setStrip(fader, { invert: !fader.invert })}
        />
        {#if fader.soloSafe}
          <IconButton
            icon={ShieldCheck}
            label="{fader.name} is solo-safe"
            tip="Solo-safe: other solos do not silence it"
            tone="solo"
            size={20}
            pressed
            onclick={() => setStrip(fader, { soloSafe: false })}
          />
        {/if}
      {/if}
      <IconButton
        icon={EllipsisVertical}
        aria-haspopup="menu"
        label="{fader.name} menu"
        size={20}
        onclick={showMenu}
      />
    {/if}
  </div>
  <div class="body">
    {#if !isNarrow}
      <div class="side">
        {#if isStrip(fader)}
          <StripRouting {session} strip={fader} />
        {:else}
          {@const members = stripsOf(session).filter(
            ({ vca, folder }) => vca === fader.id || folder === fader.id,
          )}
          <p class="members muted">
            {members.map(({ name }) => name).join(', ') || 'Moves the faders of its members.'}
          </p>
          {#if isFolder}
            <Button
              onclick={() => host.edit({ type: 'setFolderBus', folder: fader.id, bus: true })}
              tip="Sum its tracks, so that it can have effects"
            >
              Make a bus
            </Button>
          {:else}
            <MenuButton
              label="{fader.name} members"
              text="Members"
              entries={() => memberMenu(session, fader)}
            />{/if}
        {/if}
      </div>
    {/if}
    <LevelSection {fader} {isNarrow} />
  </div>
  {#if isNarrow && isStrip(fader)}<Panner {session} strip={fader} isNarrow />{/if}
  <div class="foot">
    <StripButtons strip={fader} />
    {#if !isNarrow}
      <MenuButton
        label="{fader.name} automation"
        text={AUTOMATION_LABELS[fader.automationMode][0]}
        tip="Automation"
        isActive={fader.automationMode !== 'read'}
        entries={() => automationMenu(fader)}
      />
    {/if}
  </div>
</div>

<style>
  .strip {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    flex: 1;
    min-height: 0;
    padding: 0 5px 5px;
    border-top: 3px solid var(--color);
    border-right: 1px solid var(--surface-0);
    background: var(--surface-2);
  }
  .head {
    display: flex;
    flex: none;
    align-items: center;
    height: 24px;
    margin: 0 -5px;
    padding-right: 2px;
    background: color-mix(in srgb, var(--color) 8%, transparent);
  }
  .selected .head {
    background: color-mix(in srgb, var(--color) 30%, transparent);
  }
  .selected .kind {
    color: var(--text);
  }
  .name {
    flex: 1;
    height: 100%;
    padding-left: 7px;
    font-weight: 600;
    text-align: left;
  }
  .silenced .name {
    color: var(--text-muted);
    font-style: italic;
  }
  .kind {
    padding: 0 var(--space-1);
    font-size: 10px;
  }
  .body {
    display: flex;
    flex: 1;
    gap: var(--space-1);
    justify-content: center;
    min-height: 0;
  }
  .side {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 2px;
    min-width: 0;
  }
  .side > :global(.menu-button) {
    flex: none;
    height: 18px;
  }
  .members {
    flex: 1;
    overflow: hidden;
    font-size: var(--text-small);
  }
  .foot {
    display: grid;
    grid-template-columns: 1fr 56px;
    gap: var(--space-1);
  }
  .narrow {
    padding-inline: 2px;
  }
  .narrow .head {
    margin-inline: -2px;
  }
  .narrow .name {
    padding-left: 2px;
    font-size: 10px;
    font-weight: 500;
  }
  .narrow .foot {
    display: block;
    --strip-button-width: 14px;
  }
</style>
