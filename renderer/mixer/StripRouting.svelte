<!-- The left side of a track's, a bus's or the master's strip, in the order of the signal. -->
<script lang="ts">
  import { channelsOf } from '../../engine/session/channels.ts';
  import { MASTER_ID, type Session, type Strip } from '../../engine/session/types.ts';
  import Fader from '../controls/Fader.svelte';
  import MenuButton from '../controls/MenuButton.svelte';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import Panner from './Panner.svelte';
  import { placementOf } from './placement.ts';
  import { channelMenu, describeChannels, describeOutput, outputMenu, vcaMenu } from './routing-menus.ts';
  import SlotList from './SlotList.svelte';

  const { session, strip }: { session: Session; strip: Strip } = $props();

  const width = new ParamControl(() => strip, 'width');
  const isMaster = $derived(strip.id === MASTER_ID);
  const channels = $derived(channelsOf(session, strip, host.lookupSource));
  const vca = $derived(session.vcas.find(({ id }) => id === strip.vca));
</script>

<SlotList {session} {strip} />
{#if placementOf(session, strip).width}
  <div class="bar"><Fader control={width} orientation="horizontal" caption="Width" /></div>
{/if}
<Panner {session} {strip} />
{#if isMaster}
  <MenuButton
    label="{strip.name} channels"
    text={describeChannels(channels.input, channels.mask)}
    entries={() => channelMenu(strip)}
  />
{:else if vca}
  <MenuButton label="{strip.name} VCA" text={vca.name} isActive entries={() => vcaMenu(session, strip)} />
{/if}
<MenuButton
  label="{strip.name} output"
  text="→ {describeOutput(session, strip)}"
  isActive={!isMaster && (strip.output !== MASTER_ID || strip.deviceOutputs !== null)}
  entries={() => outputMenu(session, strip)}
/>

<style>
  .bar {
    flex: none;
    height: 18px;
  }
</style>
