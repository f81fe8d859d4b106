import { describeError } from '../../errors.ts';
import type { FrameRange } from '../../session/types.ts';
import { noteRecording, notedEdit, settleNote, type ArmedTrack } from '../../store/pending-takes.ts';
import type { TakeOrder } from '../protocol.ts';
import type { InputHistories } from '../rings/input-history.ts';
import type { DeviceStatus, EngineEvent, Programme } from '../types.ts';
import { planTakeFiles } from './take-files.ts';

type Part = Omit<TakeOrder, 'fromFrame'>;

/** The files of one recording or capture, which become one edit. Tracks that join later are parts of their own. */
export class TakeJob {
  /** Resolves once the takes have been reported. */
  readonly ended: Promise<void>;
  /** The first that any part had. */
  problem: string | null = null;
  readonly #label: 'Record' | 'Capture';
  readonly #programme: Programme;
  readonly #punch: FrameRange | null;
  readonly #parts: Part[] = [];
  #finishedParts = 0;
  #onEnd = (): void => undefined;

  constructor(label: 'Record' | 'Capture', programme: Programme, punch: FrameRange | null) {
    this.#label = label;
    this.#programme = programme;
    this.#punch = punch;
    this.ended = new Promise((resolve) => (this.#onEnd = resolve));
  }

  get trackIds(): string[] {
    return this.#parts.flatMap(({ takes }) => takes.map(({ id }) => id));
  }

  get subDevices(): string[] {
    return this.#parts.flatMap(({ takes }) => takes.flatMap(({ subDevice }) => subDevice ?? []));
  }

  get files(): string[] {
    return this.#parts.flatMap(({ takes }) => takes.map(({ file }) => file));
  }

  /** Chooses files for some tracks and notes them against a crash, or says why there can be no take. */
  add(tracks: readonly ArmedTrack[], histories: InputHistories, device: DeviceStatus): Part {
    const { folder } = this.#programme;
    const takes = planTakeFiles(this.#programme, tracks, device, this.files);
    const notePath = noteRecording(folder, { takes, punch: this.#punch, passes: [] });
    this.#parts.push({ folder, notePath, takes, histories });
    return { folder, notePath, takes, histories };
  }

  /** Returns whether it was the last. */
  finishPart(problem: string | null): boolean {
    this.problem ??= problem;
    return ++this.#finishedParts === this.#parts.length;
  }

  /** Reports the takes as an edit of the session as it is `now`, with all that a performer should know of them. */
  end(now: Programme | null, problem: string | null, emit: (event: EngineEvent) => void): void {
    try {
      const remark = this.#report(now?.folder === this.#programme.folder ? now : this.#programme, emit);
      if (remark !== null && problem === null) emit({ type: 'notice', level: 'warning', text: remark });
    } catch (error) {
      const text = `The take is on the disk, and will be back when the session is next opened: ${describeError(error)}`;
      emit({ type: 'notice', level: 'error', text });
    }
    if (problem !== null) {
      const text = `Recording stopped: ${problem.replace(/\.$/, '')}. What was recorded until then is kept.`;
      emit({ type: 'notice', level: 'error', text });
    }
    this.#onEnd();
  }

  #report({ folder, session }: Programme, emit: (event: EngineEvent) => void): string | null {
    const notePaths = this.#parts.map(({ notePath }) => notePath);
    const edit = notedEdit(folder, session, notePaths, this.#label);
    const acknowledge = (): void => notePaths.forEach((notePath) => settleNote(folder, notePath));
    if (edit === null) {
      acknowledge();
      return this.#label === 'Capture'
        ? 'There is nothing to capture: the armed inputs have heard nothing new.'
        : null;
    }
    emit({ type: 'recorded', edit, acknowledge });
    const isHeard = edit.edits.some((part) => part.type === 'addTakes' && !part.spare);
    return isHeard
      ? null
      : 'The take never reached the punch range, so it changes nothing. It is kept in a take lane.';
  }
}
