<script lang="ts">
  import { clamp, gainToDb } from '../../engine/dsp/units.ts';
  import { numberParam } from '../../engine/effects/parameters.ts';
  import type { ClientStatus } from '../../engine/sndiod/types.ts';
  import type { Control } from '../controls/control.ts';
  import Fader from '../controls/Fader.svelte';
  import { formatValue } from '../controls/format.ts';
  import { scaleOf } from '../controls/scales.ts';
  import { host } from '../host/host.svelte.ts';
  import { portName } from './names.ts';

  const { client, peak }: { client: ClientStatus; peak: number } = $props();

  const FLOOR_DB = -60;
  const scale = scaleOf(
    numberParam({
      label: 'Volume',
      description: 'In thirds of a dB.',
      unit: '',
      min: 0,
      max: 127,
      default: 127,
      integer: true,
    }),
  );

  /** The volume before a gesture, and where that has got to. */
  let gesture = $state.raw<{ before: number; volume: number } | null>(null);

  const { id, name, port, stream } = $derived(client);
  const levelDb = $derived(clamp(gainToDb(peak), FLOOR_DB, 0));
  const doing = $derived(
    [stream?.plays && 'Plays', stream?.records && 'Records'].filter(Boolean).join(' + '),
  );
  const send = (volume: number): Promise<boolean> => host.send('setClientVolume', { id, volume });

  const control: Control = $derived({
    label: `Volume of ${name}`,
    scale,
    value: gesture?.volume ?? stream?.volume ?? 0,
    preview(volume) {
      gesture = { before: gesture?.before ?? stream?.volume ?? volume, volume };
      void send(volume);
    },
    commit(volume) {
      gesture = null;
      void send(volume);
    },
    cancel() {
      if (gesture) void send(gesture.before);
      gesture = null;
    },
  });
</script>

<li>
  <div class="line"><strong class="truncate">{name}</strong><span class="muted">{portName(port)}</span></div>
  {#if stream}
    <div class="line small muted">
      <span>{doing} · {formatValue(stream.sampleRate, 'Hz')} · {stream.encoding}</span>
      {#if stream.lateCount > 0}<span class="late">Late {stream.lateCount}×</span>{/if}
    </div>
    <div
      class="meter"
      role="meter"
      aria-label="Level of {name}"
      aria-valuemin={FLOOR_DB}
      aria-valuemax={0}
      aria-valuenow={Math.round(levelDb)}
    >
      <div class:over={peak >= 1} style:scale="{1 - levelDb / FLOOR_DB} 1"></div>
    </div>
    {#if stream.plays}<div class="volume">
        <Fader {control} orientation="horizontal" caption="Volume" />
      </div>{/if}
  {/if}
</li>

<style>
  li {
    display: grid;
    gap: 3px;
    padding: 6px var(--space-2);
    border-radius: var(--radius);
    background: var(--surface-2);
  }
  .line {
    display: flex;
    gap: var(--space-2);
    justify-content: space-between;
    min-width: 0;
  }
  .small {
    font-size: var(--text-small);
  }
  .late {
    color: var(--warning);
  }
  .meter {
    height: 5px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--surface-0);
  }
  .meter div {
    height: 100%;
    background: var(--meter-low);
    transform-origin: left;
  }
  .meter .over {
    background: var(--meter-over);
  }
  .volume {
    height: 18px;
  }
</style>
