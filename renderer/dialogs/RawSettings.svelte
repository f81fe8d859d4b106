<!-- What a header would have said. -->
<script lang="ts">
  import type { RawOptions } from '../../engine/formats/types.ts';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import Field from './Field.svelte';

  let { raw = $bindable() }: { raw: RawOptions } = $props();

  const WIDE_SAMPLES = {
    s16: '16-bit',
    s24: '24-bit',
    s32: '32-bit',
    f32: '32-bit float',
    f64: '64-bit float',
  };
  const ENCODINGS = [
    ...Object.entries(WIDE_SAMPLES).flatMap(([name, label]) => [
      { value: `${name}le`, label: `${label}, little-endian` },
      { value: `${name}be`, label: `${label}, big-endian` },
    ]),
    { value: 'u8', label: '8-bit unsigned' },
    { value: 's8', label: '8-bit signed' },
    { value: 'ulaw', label: 'µ-law' },
    { value: 'alaw', label: 'A-law' },
  ];
  const NUMBERS = [
    { key: 'sampleRate', label: 'Sample rate', unit: 'Hz', min: 1 },
    { key: 'channelCount', label: 'Interleaved', caption: 'channels', min: 1 },
    { key: 'offsetBytes', label: 'Skip', caption: 'bytes at the start', min: 0 },
  ] as const;
</script>

<Field label="Encoding">
  <Select
    label="Encoding"
    value={raw.encoding}
    options={ENCODINGS}
    onchange={(encoding) => (raw = { ...raw, encoding })}
  />
</Field>
{#each NUMBERS as { key, ...field } (key)}
  <Field label={field.label}>
    <NumberField
      {...field}
      width={80}
      integer
      value={raw[key] ?? 0}
      onchange={(value) => (raw = { ...raw, [key]: value })}
    />
  </Field>
{/each}
