import { convertFile } from '../../../engine/offline/convert.ts';
import { UsageError, type DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { addDeliveryFlags, deliveryOptionsOf, type DeliveryFlags } from '../options/delivery.ts';
import { addRawFlags, rawOptionsOf, type RawFlags } from '../options/raw.ts';
import { warn } from '../terminal.ts';

async function convert(input: string, output: string, flags: DeliveryFlags & RawFlags): Promise<void> {
  if ((flags.format?.length ?? 0) > 1)
    throw new UsageError('convert writes one file, so it takes one --format.');
  const { formats, ...settings } = await deliveryOptionsOf(flags, output);
  const options = { ...settings, ...formats[0], raw: rawOptionsOf(flags) };
  const { warnings } = await withProgress('Converting', (control) =>
    convertFile(input, output, options, control),
  );
  warnings.forEach(warn);
}

export const define: DefineCommand = (command) => {
  command
    .argument('<in>', 'an audio file, or - for standard input')
    .argument('<out>', 'the new file, whose extension picks the container, or - for standard output');
  addRawFlags(addDeliveryFlags(command, "the input's, or the nearest that fits")).action(convert);
};
