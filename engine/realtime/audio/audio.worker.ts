import { parentPort, workerData } from 'node:worker_threads';
import { rehearseEffects } from '../../effects/rehearsal.ts';
import { raisePriority } from '../../threads/priority.ts';
import type { AudioReport, RenderSetup, StreamCommand } from '../protocol.ts';
import { Conductor } from './conductor.ts';
import { StreamSwitch } from './stream-switch.ts';

const setup = workerData as RenderSetup;
const report = (message: AudioReport): void => parentPort?.postMessage(message);
rehearseEffects(setup.sampleRate);
const streams = new StreamSwitch(new Conductor(setup, report), setup.sampleRate, report);

raisePriority();
parentPort?.on('message', (command: StreamCommand) => streams.obey(command));
