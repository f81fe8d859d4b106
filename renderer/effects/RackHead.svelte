<!-- Names the strip whose effects the rack shows, and keeps its fader at hand. -->
<script lang="ts">
  import { colorOf, findClips, stripsOf } from '../../engine/session/queries.ts';
  import { MASTER_ID, type Session, type Strip } from '../../engine/session/types.ts';
  import Button from '../controls/Button.svelte';
  import MenuButton from '../controls/MenuButton.svelte';
  import StripButtons from '../controls/StripButtons.svelte';
  import LevelSection from '../mixer/LevelSection.svelte';
  import RackTools from '../modulation/RackTools.svelte';
  import { selection } from '../state/selection.svelte.ts';
  import { isOnClip, turnRackTo } from './effect-actions.ts';
  import { chainMenu } from './presets.ts';
  import { rackLayout } from './rack-layout.svelte.ts';

  const { session, strip }: { session: Session; strip: Strip } = $props();

  const clips = $derived(selection.clips.length === 1 ? findClips(session, selection.clips) : []);
  const onClip = $derived(isOnClip(strip));
  const owner = $derived(onClip ? (clips[0]?.track ?? strip) : strip);

  const strips = () =>
    stripsOf(session).map(({ id, name }) => ({
      label: name,
      checked: id === strip.id,
      run: () => turnRackTo(session, id),
    }));
</script>

<div class="head" style:border-top-color={strip.id === MASTER_ID ? undefined : colorOf(session, owner)}>
  <MenuButton label="Effects of" text={strip.name} isActive entries={strips} />
  <MenuButton
    label="Effects"
    text="Chain"
    tip="Save or load all of these effects"
    entries={() => chainMenu(strip)}
  />
  {#if !onClip}<RackTools {strip} />{/if}
  {#if clips.length > 0}
    <Button onclick={() => (rackLayout.showsClip = !onClip)}>
      {onClip ? 'Track effects' : 'Clip effects'}
    </Button>
  {/if}
  {#key owner.id}
    <div class="level"><LevelSection fader={owner} /></div>
    <StripButtons strip={owner} />
  {/key}
</div>

<style>
  .head {
    display: flex;
    flex: none;
    flex-direction: column;
    gap: var(--space-1);
    width: 104px;
    padding: var(--space-1) 6px 6px;
    border-top: 3px solid var(--text-muted);
    border-right: 1px solid var(--line);
    background: var(--surface-2);
  }
  .head > :global(.menu-button) {
    flex: none;
  }
  .level {
    display: flex;
    flex: 1;
    justify-content: center;
    min-height: 0;
  }
</style>
