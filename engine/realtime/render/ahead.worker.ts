// A thread of the pool. It blocks between turns, so it takes its commands by hand.
import { parentPort, workerData } from 'node:worker_threads';
import { rehearseEffects } from '../../effects/rehearsal.ts';
import { runBlockingLoop } from '../../threads/blocking-loop.ts';
import { raisePriority } from '../../threads/priority.ts';
import type { RenderSetup, ShareCommand } from '../protocol.ts';
import { CommandReceiver } from '../rings/command-ring.ts';
import { Player } from './player.ts';

const setup = workerData as RenderSetup;
const commands = new CommandReceiver<ShareCommand>(setup.commands);
const player = new Player(setup, (report) => parentPort?.postMessage(report));

function work(): boolean {
  for (let command = commands.next(); command; command = commands.next()) player.obey(command);
  return player.work();
}

rehearseEffects(setup.sampleRate);
raisePriority();
runBlockingLoop(work, () => player.pace.wait(setup.thread, Infinity));
