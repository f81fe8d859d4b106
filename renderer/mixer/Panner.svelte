<!-- Pan into stereo, azimuth into more channels, and nothing into mono. -->
<script lang="ts">
  import { channelsOf } from '../../engine/session/channels.ts';
  import type { Session, Strip } from '../../engine/session/types.ts';
  import Fader from '../controls/Fader.svelte';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import AzimuthPanner from './AzimuthPanner.svelte';
  import { placementOf } from './placement.ts';

  const { session, strip, isNarrow }: { session: Session; strip: Strip; isNarrow?: boolean } = $props();

  const pan = new ParamControl(() => strip, 'pan');
  const { output: speakers, outputMask } = $derived(channelsOf(session, strip, host.lookupSource));
  const placement = $derived(placementOf(session, strip));
</script>

{#if placement.pan}
  <div><Fader control={pan} orientation="horizontal" caption={isNarrow ? undefined : 'Pan'} /></div>
{:else if placement.azimuth}
  <AzimuthPanner {strip} {speakers} mask={outputMask} />
{/if}

<style>
  div {
    flex: none;
    height: 18px;
  }
</style>
