<!-- The piano roll for the selected clip, or the way to one. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Session } from '../../engine/session/types.ts';
  import { tempoMapOf } from '../../engine/tempo/tempo-map.ts';
  import { runCommand } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import { selectedNoteTrack } from '../notes/playing.svelte.ts';
  import { playhead } from '../state/playhead.svelte.ts';
  import PianoRoll from './PianoRoll.svelte';
  import { clipToShow, openRoll } from './roll.svelte.ts';

  const { session }: { session: Session } = $props();

  let lastId: string | undefined;
  const placed = $derived.by(() => {
    const found = clipToShow(session, lastId, tempoMapOf(session).beatAt(untrack(() => playhead.frame)));
    lastId = found?.clip.id ?? lastId;
    return found;
  });
  const track = $derived(selectedNoteTrack(session));

  $effect(() => {
    if (!placed && openRoll.wantsFocus) openRoll.wantsFocus = false;
  });
</script>

{#if placed}
  {#key placed.clip.id}<PianoRoll {session} {placed} />{/key}
{:else}
  <div class="empty">
    <p class="muted">
      {track ? `${track.name} has no notes yet.` : 'Select a track or a clip with notes to edit them here.'}
    </p>
    <div>
      {#if track}
        <Button variant="primary" onclick={() => runCommand('notes.edit')}>Start a clip</Button>
      {:else}
        <Button onclick={() => runCommand('track.addNotes')}>Add a synth</Button>
        <Button onclick={() => runCommand('notes.addDrums')}>Add drums</Button>
        <Button onclick={() => runCommand('file.importMidi')}>Import MIDI…</Button>
      {/if}
    </div>
  </div>
{/if}

<style>
  .empty {
    display: grid;
    gap: var(--space-3);
    place-content: center;
    justify-items: center;
    height: 100%;
  }
  .empty div {
    display: flex;
    gap: var(--space-2);
  }
</style>
