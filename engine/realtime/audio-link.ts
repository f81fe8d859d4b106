import type { AudioCommand, AudioReport, StreamCommand, WorkerSetup } from './protocol.ts';
import { RenderLink } from './render-link.ts';

/** The way to the audio worker, which is render thread 0 and also has the device. */
export class AudioLink extends RenderLink<AudioCommand, AudioReport, StreamCommand> {
  constructor(setup: WorkerSetup) {
    super('audio', setup, 0);
  }

  tellStream(command: StreamCommand): void {
    this.worker.post(command);
  }
}
