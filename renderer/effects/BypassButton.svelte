<script lang="ts">
  import Power from '@lucide/svelte/icons/power';
  import type { EffectSlot, Strip } from '../../engine/session/types.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { toggleBypass } from './effect-actions.ts';

  const { strip, slot, label }: { strip: Strip; slot: EffectSlot; label: string } = $props();
</script>

<IconButton
  icon={Power}
  label="{label} on"
  tip={slot.bypass ? 'Bypassed. Switch it on' : 'Bypass'}
  pressed={!slot.bypass}
  size={22}
  onclick={() => toggleBypass(strip, slot)}
/>
