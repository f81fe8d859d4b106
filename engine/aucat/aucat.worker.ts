// Serves the device and MIDI, so that a disk that stalls holds up neither.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { openAudioStream } from '../devices/audio.ts';
import type { AudioStream, StreamHandler } from '../devices/types.ts';
import { WavedeskError, describeError } from '../errors.ts';
import { Deck, channelsWanted } from './deck.ts';
import type { DeviceJob, Report, ToDevice } from './protocol.ts';
import { Remote } from './remote.ts';
import { channelsSpanned } from './routing.ts';

/** A longer gap is a process that was suspended, and is not worth filling a disk with silence for. */
const MAX_GAP_SECONDS = 60;

const port = parentPort as MessagePort;
const job = workerData as DeviceJob;
const report: Report = (message) => port.postMessage(message);

function checkChannels({ format }: AudioStream): void {
  if (job.recordedChannels > 0 && format.inputChannels === 0)
    throw new WavedeskError(format.inputProblem ?? `"${format.output?.name}" has no input to record from.`);
  const sides = [
    ['output', format.outputChannels, channelsSpanned(job.players)],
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
function serve(stream: AudioStream, deck: Deck, remote: Remote): Promise<void> {
  const { format, maxFrames } = stream;
  const endsWithFiles = job.recordedChannels === 0 && !job.followsMidi;
  const output = new Float32Array(maxFrames * format.outputChannels);
  const leadFrames = stream.minLeadFrames;
  let isFinishing = false;
  let hasBegun = false;
  return new Promise((resolve, reject) => {
    const handler: StreamHandler = {
      advance(frame, input, frames) {
        if (isFinishing || (endsWithFiles && deck.hasPlayedAll)) {
          deck.pause();
          if (deck.recorder.isIdle) resolve();
        }
        deck.process(input, output, frames);
        stream.write(frame + leadFrames, output, frames);
        remote.blockPlayed(frames);
      },
      late: () => undefined,
      inputChanged: () => undefined,
      gap(_, lostFrames) {
        if (deck.state === 'rolling')
          report({
            type: 'warn',
            text: `The sound broke up at ${(deck.frame / job.sampleRate).toFixed(2)} s.`,
          });
        // The lost time passes in silence, which keeps every file in its place.
        const silence = new Float32Array(maxFrames * format.inputChannels);
        const unheard = new Float32Array(maxFrames * format.outputChannels);
        for (let left = Math.min(lostFrames, MAX_GAP_SECONDS * job.sampleRate); left > 0; left -= maxFrames)
          deck.process(silence, unheard, Math.min(left, maxFrames));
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
    const remote = new Remote(deck, job, report);
    report({ type: 'opened', inputChannels: deck.recordedChannels });
    await serve(stream, deck, remote).finally(() => {
      deck.recorder.flush();
      remote.close();
    });
  } finally {
    stream.close();
  }
}

run()
  .catch((error: unknown) => report({ type: 'failed', text: describeError(error) }))
  .finally(() => port.close());
