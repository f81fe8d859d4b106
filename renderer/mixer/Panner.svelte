<!-- Pan into stereo, azimuth into more channels, and nothing into mono. -->
<script lang="ts">
  import { channelsOf } from '../../engine/session/channels.ts';
  import { MASTER_ID, type Session, type Strip } from '../../engine/session/types.ts';
  import Fader from '../controls/Fader.svelte';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import AzimuthPanner from './AzimuthPanner.svelte';

  const { session, strip, isNarrow }: { session: Session; strip: Strip; isNarrow?: boolean } = $props();

  const pan = new ParamControl(() => strip, 'pan');
  const { output: speakers, outputMask } = $derived(channelsOf(session, strip, host.lookupSource));
</script>

{#if speakers === 2}
  <div><Fader control={pan} orientation="horizontal" caption={isNarrow ? undefined : 'Pan'} /></div>
{:else if speakers > 2 && strip.id !== MASTER_ID}
  <AzimuthPanner {strip} {speakers} mask={outputMask} />
{/if}

<style>
  div {
    flex: none;
    height: 18px;
  }
</style>
