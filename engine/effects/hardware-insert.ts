import { Ramp } from '../dsp/ramp.ts';
import { dbToGain } from '../dsp/units.ts';
import { WavedeskError } from '../errors.ts';
import { defineEffect } from './definition.ts';
import { cablesOf } from './outboard.ts';
import { dryWetParam, numberParam, type NumberParam } from './parameters.ts';

/** Either way: a device may state a longer round trip than it has. */
export const MAX_INSERT_DELAY_SECONDS = 0.25;

const channelParam = (label: string, description: string): NumberParam =>
  numberParam({
    label,
    description,
    min: 1,
    max: 128,
    default: 3,
    taper: 'log',
    integer: true,
    structural: true,
  });

const levelParam = (label: string, description: string): NumberParam =>
  numberParam({ label, description, unit: 'dB', min: -48, max: 24, default: 0 });

export const hardwareInsert = defineEffect({
  type: 'hardware-insert',
  label: 'Hardware insert',
  family: 'Utility',
  keywords: 'outboard external analogue send return loop pedal reamp',
  description:
    'Sends the signal to outputs of the sound device, and takes it back from inputs. It must be printed before an export.',
  params: {
    output: channelParam(
      'Output',
      "The device's output for the first channel, from 1. The others follow it.",
    ),
    input: channelParam('Input', "The device's input for the first channel, from 1. The others follow it."),
    sendDb: levelParam('Send', 'The level on the way out.'),
    returnDb: levelParam('Return', 'The level on the way back.'),
    delay: numberParam({
      label: 'Delay',
      description:
        "How much longer the way through the hardware is than the device's round trip. Measure sets it.",
      unit: 's',
      min: -MAX_INSERT_DELAY_SECONDS,
      max: MAX_INSERT_DELAY_SECONDS,
      default: 0,
      structural: true,
    }),
    tail: numberParam({
      label: 'Tail',
      description: 'How long the hardware rings on, which a print then waits for.',
      unit: 's',
      min: 0,
      max: 60,
      default: 0,
      taper: 'square',
      structural: true,
    }),
    mix: dryWetParam(),
  },
  presets: {
    'Parallel compressor': { mix: 0.5 },
    'Reverb or echo': { tail: 6 },
    'Pedal or amplifier': { sendDb: -18, tail: 1 },
  },
  tailSeconds: ({ tail }) => tail,
  // Nothing is known of what the hardware makes of silence.
  memorySeconds: () => Infinity,
  create(values, context) {
    const { outboard } = context;
    const cables = cablesOf(values, context);
    const [send, back] = [new Ramp(), new Ramp()];
    return {
      latencyFrames: outboard?.latencyOf(cables),
      update({ sendDb, returnDb }) {
        send.moveTo(dbToGain(sendDb));
        back.moveTo(dbToGain(returnDb));
      },
      reset() {
        send.settle();
        back.settle();
      },
      process(block) {
        if (!outboard)
          throw new WavedeskError('A hardware insert works only in real time, on a sound device.');
        send.applyTo(block.channels, block.frames);
        outboard.exchange(cables, block);
        back.applyTo(block.channels, block.frames);
      },
    };
  },
});

export const isHardware = ({ type }: { readonly type: string }): boolean => type === hardwareInsert.type;
