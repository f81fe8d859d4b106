// Serves the device and MIDI, so that a disk that stalls holds up neither.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { openAudioStream } from '../devices/audio.ts';
import type { AudioStream, StreamHandler } from '../devices/types.ts';
import { WavedeskError, describeError } from '../errors.ts';
import { Deck, channelsWanted } from './deck.ts';
import { DeckPorts } from './deck-ports.ts';
import type { DeviceJob, Report, ToDevice } from './protocol.ts';
import { channelsSpanned } from './routing.ts';

const port = parentPort as MessagePort;
const job = workerData as DeviceJob;
const report: Report = (message) => port.postMessage(message);

function checkChannels({ format }: AudioStream): void {
  if (job.recordedChannels > 0 && format.inputChannels === 0)
    throw new WavedeskError(format.inputProblem ?? `"${format.output?.name}" has no input to record from.`);
  const sides = [
    ['output', format.outputChannels, Math.max(job.monitoredChannels, channelsSpanned(job.players))],
    ['input', format.inputChannels, job.recordedChannels],
  ] as const;
  for (const [side, present, wanted] of sides) {
    if (present < wanted)
      report({
        type: 'warn',
        text: `The device has ${present} ${side} channels, and the files ask for ${wanted}.`,
      });
  }
}

/** Resolves when the run is over. */
function serve(stream: AudioStream, deck: Deck, ports: DeckPorts): Promise<void> {
  const endsWithFiles = job.recordedChannels === 0 && !job.followsMidi;
  let isFinishing = false;
  let hasBegun = false;
  let warnedFrame = -Infinity;
  const warnOfBreak = (): void => {
    if (deck.state !== 'rolling' || Math.abs(deck.frame - warnedFrame) < job.sampleRate) return;
    warnedFrame = deck.frame;
    const seconds = (deck.heardFrame(0) ?? job.startFrame) / job.sampleRate;
    report({ type: 'warn', text: `The sound broke up at ${seconds.toFixed(2)} s.` });
  };
  return new Promise((resolve, reject) => {
    const handler: StreamHandler = {
      advance(frame, input, frames) {
        if (isFinishing || (endsWithFiles && deck.hasPlayedAll)) {
          deck.pause();
          if (deck.recorder.isIdle) resolve();
        }
        deck.advance(frame, input, frames);
        ports.blockPlayed(frames);
      },
      gap(frame, frames) {
        warnOfBreak();
        deck.advance(frame, null, frames);
      },
      late: warnOfBreak,
      inputChanged() {
        const { inputChannels, inputProblem } = stream.format;
        if (inputProblem === null) return;
        if (inputChannels === 0) reject(new WavedeskError(inputProblem));
        else report({ type: 'warn', text: inputProblem });
      },
      lost: () => (isFinishing ? resolve() : reject(new WavedeskError('The audio device has gone away.'))),
    };
    port.on('message', (message: ToDevice) => {
      if (message.type === 'audio') return deck.receive(message);
      if (message.type === 'finish') {
        isFinishing = true;
        return hasBegun ? undefined : resolve();
      }
      hasBegun = true;
      if (!job.followsMidi) deck.start();
      stream.start(handler);
    });
  });
}

async function run(): Promise<void> {
  const { device, sampleRate, blockFrames } = job;
  const input = job.players.length === 0 ? device : null;
  const stream = await openAudioStream({
    output: device,
    input,
    sampleRate,
    blockFrames,
    ...channelsWanted(job),
  });
  try {
    checkChannels(stream);
    const { format } = stream;
    const name = (format.output ?? format.input)?.name;
    report({
      type: 'log',
      text: `device ${name}: ${format.sampleRate} Hz, blocks of ${format.blockFrames} frames`,
    });
    const deck = new Deck(job, stream, report);
    const ports = new DeckPorts(deck, job, report);
    report({
      type: 'opened',
      channelCounts: { input: deck.recorder.channelCount, mix: deck.monitor.channelCount },
    });
    await serve(stream, deck, ports).finally(() => {
      deck.recorder.flush();
      deck.monitor.flush();
      ports.close();
    });
  } finally {
    stream.close();
  }
}

run()
  .catch((error: unknown) => report({ type: 'failed', text: describeError(error) }))
  .finally(() => port.close());
