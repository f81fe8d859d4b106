<script lang="ts">
  import Volume2 from '@lucide/svelte/icons/volume-2';
  import VolumeOff from '@lucide/svelte/icons/volume-off';
  import X from '@lucide/svelte/icons/x';
  import { interaction } from '../arrange/interaction.svelte.ts';
  import ChecksStatus from '../checks/ChecksStatus.svelte';
  import { formatValue } from '../controls/format.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { tooltip } from '../controls/tooltip.ts';
  import { dialogs } from '../dialogs/dialogs.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { positionText, preferences } from '../state/preferences.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { roughTime } from '../state/time-units.ts';
  import { uploads } from '../state/uploads.svelte.ts';
  import { computerKeyboard } from '../notes/computer-keyboard.svelte.ts';

  const LOAD_PERIOD_MS = 500;
  const HIGH_LOAD = 0.8;
  const LOW_DISK_SECONDS = 600;
  const STATE_TEXTS = {
    starting: 'Starting the sound',
    restarting: 'Restarting the sound',
    lost: 'No sound',
    dummy: 'No sound',
  };

  let load = $state(0);
  let dropouts = $state(0);
  let effectLatencyFrames = $state(0);

  const device = $derived(host.state.device);
  const secondsLeft = $derived(host.state.transport.recordingSecondsLeft);
  const deviceText = $derived(
    device.state === 'running'
      ? `${device.name} · ${formatValue(device.sampleRate, 'Hz')} · ${device.blockFrames} frames`
      : [STATE_TEXTS[device.state], device.problem].filter(Boolean).join(': '),
  );
  const sampleRate = $derived(host.session?.sampleRate ?? device.sampleRate);
  const duration = (frames: number): string => formatValue(frames / sampleRate, 's');

  $effect(() => {
    let [worst, shownAt] = [0, 0];
    return host.onFrame((frame) => {
      ({ dropouts, effectLatencyFrames } = frame);
      worst = Math.max(worst, frame.load);
      if (performance.now() - shownAt > LOAD_PERIOD_MS)
        [load, worst, shownAt] = [worst, 0, performance.now()];
    });
  });
</script>

<footer>
  <button
    type="button"
    class:warning={device.problem !== null}
    use:tooltip={`${deviceText}. Click to choose a device.`}
    onclick={() => dialogs.open({ kind: 'settings', page: 'audio' })}
  >
    {#if device.state === 'running'}<Volume2 size={13} />{:else}<VolumeOff size={13} />{/if}
    <span class="truncate">{deviceText}</span>
  </button>
  <span class="hint prose truncate">{computerKeyboard.hint ?? interaction.hint}</span>
  {#if uploads.name !== null}
    <span class="job">
      <span class="truncate">Copying {uploads.name}</span><progress aria-label="Copying {uploads.name}"
      ></progress>
    </span>
  {/if}
  {#each host.state.jobs as { id, label, progress } (id)}
    <span class="job">
      <span class="truncate">{label}</span>
      <progress aria-label={label} value={progress}></progress>
      <IconButton icon={X} size={20} label="Cancel: {label}" onclick={() => host.send('cancelJob', { id })} />
    </span>
  {/each}
  {#if host.session}
    {#if host.session.checks.length > 0}<ChecksStatus />{/if}
    {#if host.state.settings.server.enabled}
      {@const { clients, problem } = host.state.server}
      <button
        type="button"
        class="count"
        class:warning={problem !== null}
        use:tooltip={problem ?? 'The programs that are connected to the audio server. Click to see them.'}
        onclick={() => (preferences.showServer.value = !preferences.showServer.value)}
      >
        Programs {clients.length}
      </button>
    {/if}
    {#if selection.range}
      {@const { start, end } = selection.range}
      <span>
        Range {positionText(start, host.session)} – {positionText(end, host.session)} ({duration(
          end - start,
        )})
      </span>
    {:else if selection.clips.length > 1}
      <span>{selection.clips.length} clips selected</span>
    {/if}
    {#if preferences.waveformZoom.value > 1}<span>Waveforms ×{preferences.waveformZoom.value}</span>{/if}
    {#if secondsLeft !== null}
      <span
        class:warning={secondsLeft < LOW_DISK_SECONDS}
        use:tooltip={'How long the armed tracks can record before the disk is full'}
      >
        {roughTime(secondsLeft)} left to record
      </span>
    {/if}
    <span
      use:tooltip={`The round trip from output to input, ${device.isCalibrated ? 'as measured' : 'estimated'}. Effects add ${duration(effectLatencyFrames)}.`}
    >
      Latency {duration(device.roundTripFrames + effectLatencyFrames)}
    </span>
    <span
      class="load"
      class:warning={load > HIGH_LOAD}
      use:tooltip={'The share of its time that the audio engine needs'}
    >
      Load {Math.round(load * 100)}%
    </span>
    <button
      type="button"
      class="count"
      class:warning={dropouts > 0}
      use:tooltip={'Click to count from 0 again'}
      onclick={() => host.send('resetMeters', {})}
    >
      Dropouts {dropouts}
    </button>
  {/if}
</footer>

<style>
  footer {
    display: flex;
    gap: var(--space-4);
    align-items: center;
    height: 24px;
    padding: 0 var(--space-3);
    border-top: 1px solid var(--line);
    color: var(--text-muted);
    font-size: var(--text-small);
    white-space: nowrap;
  }
  button,
  .job {
    display: flex;
    gap: 6px;
    align-items: center;
    min-width: 0;
    height: 100%;
  }
  button {
    max-width: 45%;
    cursor: pointer;
  }
  .count {
    flex: none;
  }
  .hint {
    flex: 1 1 0;
    text-align: center;
  }
  .load {
    min-width: 54px;
  }
  .warning {
    color: var(--warning);
  }
  .job {
    flex: none;
    max-width: 320px;
    color: var(--text);
  }
  progress {
    flex: none;
    width: 90px;
    accent-color: var(--accent);
  }
</style>
