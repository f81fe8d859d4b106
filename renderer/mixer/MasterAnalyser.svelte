<!-- Loudness to BS.1770, true peak, correlation and the spectrum of the master, with the reference's over it. -->
<script lang="ts">
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import type { MasterReading } from '../../engine/realtime/types.ts';
  import { runCommand } from '../commands/table.ts';
  import { formatDb, formatFixed } from '../controls/format.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Spectrum from '../controls/Spectrum.svelte';
  import { host } from '../host/host.svelte.ts';
  import { masterReading } from './master-reading.ts';

  /** Figures that change faster than this cannot be read. */
  const REFRESH_MS = 100;
  /** The absolute gate of BS.1770. Below it there is nothing to correlate. */
  const SILENCE_LUFS = -70;

  let spectrum: Spectrum;
  let reading = $state.raw<MasterReading | null>(masterReading.latest);
  let timer: number | undefined;

  $effect(() =>
    host.onFrame(({ master }) => {
      if (!master) return;
      spectrum.show(master.spectrumDb, master.reference?.spectrumDb);
      timer ??= window.setTimeout(() => {
        timer = undefined;
        reading = masterReading.latest;
      }, REFRESH_MS);
    }),
  );

  const level = (db: number | undefined): string => formatDb(db ?? null);
  const correlation = $derived(reading && reading.momentaryLufs > SILENCE_LUFS ? reading.correlation : 0);
</script>

<div class="analyser" role="group" aria-label="Master analyser">
  <div class="top">
    <dl class="main">
      <dt>Integrated</dt>
      <dd>{level(reading?.integratedLufs)} <small>LUFS</small></dd>
    </dl>
    <dl class="main" class:over={(reading?.truePeakDb ?? -1) > 0}>
      <dt>True peak</dt>
      <dd>{level(reading?.truePeakDb)} <small>dBTP</small></dd>
    </dl>
    <IconButton
      icon={RotateCcw}
      label="Reset meters"
      size={20}
      onclick={() => runCommand('mix.resetMeters')}
    />
  </div>
  <div class="more">
    <dl>
      <dt>Momentary</dt>
      <dd>{level(reading?.momentaryLufs)}</dd>
    </dl>
    <dl>
      <dt>Short-term</dt>
      <dd>{level(reading?.shortTermLufs)}</dd>
    </dl>
    <dl>
      <dt>Range</dt>
      <dd>{formatFixed(reading?.rangeLu ?? 0, 1)} LU</dd>
    </dl>
  </div>
  <Spectrum bind:this={spectrum} label="Spectrum of the master" />
  <div class="correlation">
    <span class="muted">Correlation</span>
    <div
      role="meter"
      aria-label="Correlation"
      aria-valuemin={-1}
      aria-valuemax={1}
      aria-valuenow={correlation}
    >
      <span
        style:left="{50 + 50 * Math.min(0, correlation)}%"
        style:width="{50 * Math.abs(correlation)}%"
        style:background="var(--meter-{correlation < 0 ? 'over' : 'low'})"
      ></span>
    </div>
    <span class="figure">{formatFixed(correlation, 2)}</span>
  </div>
</div>

<style>
  .analyser {
    display: flex;
    flex: none;
    flex-direction: column;
    gap: 6px;
    width: clamp(208px, 16vw, 420px);
    padding: 6px var(--space-2);
    background: var(--surface-2);
    font-size: var(--text-small);
    white-space: nowrap;
  }
  .top,
  .more,
  .correlation {
    display: flex;
  }
  dl {
    flex: 1;
    min-width: 0;
    margin: 0;
  }
  dt,
  small {
    color: var(--text-muted);
    font-size: 10px;
    font-weight: 400;
  }
  dd {
    margin: 0;
  }
  .main dd {
    font-size: 16px;
    font-weight: 600;
  }
  .over dd {
    color: var(--danger);
  }
  .correlation {
    gap: 6px;
    align-items: center;
  }
  [role='meter'] {
    position: relative;
    flex: 1;
    height: 8px;
    border-radius: 2px;
    background:
      linear-gradient(var(--line-strong) 0 0) center / 1px 100% no-repeat,
      var(--surface-0);
  }
  [role='meter'] span {
    position: absolute;
    inset-block: 1px;
  }
  .figure {
    width: 32px;
    text-align: right;
  }
</style>
