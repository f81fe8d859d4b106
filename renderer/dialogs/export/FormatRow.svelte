<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { bitratesFor, containerNamed, rateFor } from '../../../engine/formats/catalogue.ts';
  import type { ExportFormat } from '../../../engine/offline/types.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import Select from '../../controls/Select.svelte';
  import { host } from '../../host/host.svelte.ts';

  interface Props {
    format: ExportFormat;
    sampleRate: number;
    channelCount: number;
    /** Tells rows apart for screen readers; empty for the first. */
    suffix: string;
    onchange: (format: ExportFormat) => void;
    onremove?: () => void;
  }
  const { format, sampleRate, channelCount, suffix, onchange, onremove }: Props = $props();

  const ENCODING_LABELS: Readonly<Record<string, string>> = { u8: '8-bit', ulaw: 'µ-law', alaw: 'A-law' };
  const DITHERS = [
    { value: 'auto', label: 'Dither if needed' },
    { value: 'auto-shaped', label: 'Shaped if needed' },
    { value: 'none', label: 'No dither' },
    { value: 'tpdf', label: 'Triangular dither' },
    { value: 'shaped', label: 'Shaped dither' },
  ] as const;
  const QUALITIES = [
    { value: undefined, label: 'Usual quality' },
    ...[10, 8, 6, 4, 2, 0].map((value) => ({ value, label: `Quality ${value}` })),
  ];

  const containers = host.facts.exportContainers;
  const encodingsOf = (container: string): readonly string[] =>
    containers.find(({ name }) => name === container)?.encodings ?? [];
  const encodings = $derived(encodingsOf(format.container));
  const encoding = $derived(format.encoding ?? encodings[0]);

  const bitrates = $derived.by(() => {
    const container = containerNamed(format.container);
    const { choices, usual } = bitratesFor(container, rateFor(container, sampleRate), channelCount);
    // One that another rate or a preset has left behind stays in view.
    const offered = [...new Set([...choices, format.bitrateKbps ?? usual])].sort(
      (first, second) => second - first,
    );
    return { usual, options: offered.map((value) => ({ value, label: `${value} kbit/s` })) };
  });

  function labelOf(name: string): string {
    if (name === 's8' && encodings.includes('u8')) return '8-bit signed';
    return ENCODING_LABELS[name] ?? name.replace(/^s(\d+)$/, '$1-bit').replace(/^f(\d+)$/, '$1-bit float');
  }

  function setContainer(container: string): void {
    const offered = encodingsOf(container);
    onchange(offered.includes(encoding) ? { ...format, container } : { container, encoding: offered[0] });
  }
</script>

<div>
  <Select
    label="Format{suffix}"
    value={format.container}
    options={containers.map(({ name, label }) => ({ value: name, label }))}
    onchange={setContainer}
  />
  {#if format.container === 'vorbis'}
    <Select
      label="Quality{suffix}"
      value={format.vorbisQuality}
      options={QUALITIES}
      onchange={(vorbisQuality) => onchange({ ...format, vorbisQuality })}
    />
  {:else if encodings.length === 0}
    <Select
      label="Bit rate{suffix}"
      value={format.bitrateKbps ?? bitrates.usual}
      options={bitrates.options}
      onchange={(bitrateKbps) => onchange({ ...format, bitrateKbps })}
    />
  {:else}
    <Select
      label="Encoding{suffix}"
      value={encoding}
      options={encodings.map((value) => ({ value, label: labelOf(value) }))}
      onchange={(value) => onchange({ container: format.container, encoding: value })}
    />
    {#if /^[su]\d/.test(encoding)}
      <Select
        label="Dither{suffix}"
        value={format.dither ?? 'auto'}
        options={DITHERS}
        onchange={(dither) => onchange({ ...format, dither })}
      />
    {/if}
  {/if}
  {#if onremove}<span><IconButton icon={X} label="Remove format{suffix}" onclick={onremove} /></span>{/if}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 104px 104px minmax(0, 1fr) 24px;
    gap: var(--space-2);
  }
  span {
    display: flex;
    grid-column: 4;
  }
</style>
