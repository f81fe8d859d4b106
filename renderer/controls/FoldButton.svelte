<script lang="ts">
  import FolderClosed from '@lucide/svelte/icons/folder-closed';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import type { Fader, Session } from '../../engine/session/types.ts';
  import { fold } from '../arrange/actions/folders.ts';
  import IconButton from './IconButton.svelte';

  const { session, folder, size = 20 }: { session: Session; folder: Fader; size?: number } = $props();
</script>

<IconButton
  icon={folder.folded ? FolderClosed : FolderOpen}
  {size}
  label="{folder.folded ? 'Unfold' : 'Fold'} {folder.name}"
  tip={folder.folded ? 'Show its tracks' : 'Hide its tracks'}
  aria-expanded={!folder.folded}
  onclick={() => fold(session, [folder.id], !folder.folded)}
/>
