// What playing, recording and calibrating without a window have in common.
import { wantsDummy } from '../devices/audio.ts';
import { WavedeskError, describeError } from '../errors.ts';
import { LivePlugins } from '../plugins/live.ts';
import type { Edit } from '../session/edits/types.ts';
import { Engine } from './engine.ts';
import { DEFAULT_LEAD_MS, LEAD_MS_RANGE } from './lead.ts';
import type { DeviceSettings, DeviceStatus, EngineEvent, Programme } from './types.ts';

export interface DeviceOptions extends Partial<DeviceSettings> {
  /** Stops early. What has been recorded is kept. */
  readonly signal?: AbortSignal;
  readonly onWarning?: (text: string) => void;
}

/** An engine for one job. */
export class EngineJob {
  readonly engine: Engine;
  readonly settings: DeviceSettings;
  /** Stores a take or a marker. */
  onEdit: (edit: Edit) => void = () => undefined;
  readonly #options: DeviceOptions;
  readonly #plugins = new LivePlugins((event) => {
    if (event.type === 'changed') this.#sendProgramme();
    if (event.type === 'notice') this.#options.onWarning?.(event.text);
  });
  #programme: Programme | null = null;
  #failure: string | null = null;
  #hasRolled = false;
  #onStopped: () => void = () => undefined;

  constructor(options: DeviceOptions, defaults: { hasInput: boolean; blockFrames: number }) {
    const {
      output = null,
      input = null,
      leadMs = DEFAULT_LEAD_MS,
      manualOffsetFrames = 0,
      calibrations = {},
    } = options;
    const blockFrames = options.blockFrames ?? defaults.blockFrames;
    if (!Number.isInteger(blockFrames) || blockFrames < 16 || blockFrames > 16_384)
      throw new WavedeskError('blockFrames must be a whole number from 16 to 16384.');
    if (!(leadMs >= LEAD_MS_RANGE.min && leadMs <= LEAD_MS_RANGE.max))
      throw new WavedeskError(`leadMs must be from ${LEAD_MS_RANGE.min} to ${LEAD_MS_RANGE.max}.`);
    this.#options = options;
    this.settings = { output, input, blockFrames, leadMs, manualOffsetFrames, calibrations };
    this.engine = new Engine((event) => this.#onEvent(event), defaults);
  }

  /** Resolves once the plan's plug-ins have loaded. */
  async load(programme: Programme): Promise<void> {
    this.#programme = programme;
    this.#sendProgramme();
    await this.#plugins.whenLoaded();
  }

  async close(): Promise<void> {
    this.#programme = null;
    await this.engine.close();
    await this.#plugins.clear();
  }

  /** Rejects if the device will not open, unless any will do. */
  async open(sampleRate: number, mayBeSilent = false): Promise<DeviceStatus> {
    const status = await this.engine.configure(this.settings, sampleRate);
    if (status.state === 'running' || wantsDummy(this.settings)) return status;
    if (!mayBeSilent) throw new WavedeskError(status.problem ?? 'The audio device did not open.');
    this.#options.onWarning?.(`Playing without sound. ${status.problem}`);
    return status;
  }

  /** Runs the transport until it stops by itself or the signal comes. */
  async run(start: () => void | Promise<void>): Promise<void> {
    const { signal } = this.#options;
    if (signal?.aborted) return;
    const stop = (): void => void this.engine.stop();
    const stopped = new Promise<void>((resolve) => (this.#onStopped = resolve));
    signal?.addEventListener('abort', stop);
    try {
      await start();
      await stopped;
      await this.engine.stop();
    } finally {
      signal?.removeEventListener('abort', stop);
    }
    if (this.#failure !== null) throw new WavedeskError(this.#failure);
  }

  #sendProgramme(): void {
    const programme = this.#programme;
    if (programme)
      this.engine.load({ ...programme, plan: this.#plugins.bind(programme.plan, programme.folder) });
  }

  #onEvent(event: EngineEvent): void {
    if (event.type === 'recorded') {
      try {
        this.onEdit(event.edit);
        event.acknowledge();
      } catch (error) {
        this.#failure ??= `The session was not saved (${describeError(error)}). The take is kept, and will be back when it is next opened.`;
      }
    } else if (event.type === 'notice') {
      if (event.level === 'error') this.#failure ??= event.text;
      else this.#options.onWarning?.(event.text);
    } else if (event.type === 'device') {
      const { state, problem } = event.status;
      if (state === 'running' && problem !== null && this.#hasRolled) this.#options.onWarning?.(problem);
    } else if (event.type === 'transport') {
      this.#plugins.setRolling(event.status.state !== 'stopped');
      if (event.status.state !== 'stopped') this.#hasRolled = true;
      else if (this.#hasRolled || this.#options.signal?.aborted) this.#onStopped();
    }
  }
}
