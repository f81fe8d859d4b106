import type { Edit } from '../../engine/session/edits/types.ts';
import { activePoints, findParam, recordsMoves, STRIP_PARAMS } from '../../engine/session/params.ts';
import type { ParamInfo } from '../../engine/session/params.ts';
import { findFader, findStrip, isStrip } from '../../engine/session/queries.ts';
import type { Fader, ParamRef, VariedRange } from '../../engine/session/types.ts';
import { SEPARATOR, showContextMenu, type MenuItem } from '../commands/context-menu.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { modulationMenu } from '../modulation/actions.svelte.ts';
import { heardValue, modulatedNow, reachOf } from '../modulation/heard.ts';
import { withForeignWords } from '../plugins/value-text.svelte.ts';
import { tracksSelectedWith } from '../state/strips.ts';
import { isMarking, markingEdit, rangeMenu, rangeOn } from '../variations/marking.ts';
import type { Control } from './control.ts';
import { GANGED_PARAMS } from './gang.ts';
import { FADER_SCALE, PAN_SCALE, scaleOf, switchScale, type Scale } from './scales.ts';

export function scaleOfParam({ spec }: Pick<ParamInfo, 'spec'>): Scale {
  if (spec === STRIP_PARAMS.gainDb) return FADER_SCALE;
  if (spec === STRIP_PARAMS.pan) return PAN_SCALE;
  if (spec.kind === 'number') return withForeignWords(spec, scaleOf(spec));
  return switchScale(spec);
}

/** Stands in between a parameter's removal and its control's. */
const GONE: ParamInfo = { param: '', label: '', spec: STRIP_PARAMS.gainDb, value: 0 };

interface Extras {
  /** Entries to put first in the context menu. */
  menu?(): MenuItem[];
  /** In place of the parameter's own. */
  description?(): string;
}

/** Binds a control to anything on a strip or VCA that can be automated. */
export class ParamControl implements Control {
  readonly #fader: () => Fader;
  readonly #param: string | (() => string);
  readonly #extras: Extras;
  /** Under the hand a control shows where it is held, whatever its automation says. */
  #held = $state<number | null>(null);
  /** During a gesture, the moves of the other selected tracks that go with a value of this one. */
  #followers: ((value: number) => Edit[]) | null = null;
  /** During a gesture, the value that the session had before it. */
  #restingValue: number | null = null;
  readonly #info = $derived.by(
    () => (host.session && findParam(host.session, this.#fader(), this.#target.param)) ?? GONE,
  );
  readonly #spec = $derived(this.#info.spec);
  readonly scale = $derived(scaleOfParam({ spec: this.#spec }));
  readonly modulatedRange = $derived.by(() =>
    this.#spec.kind === 'number' ? reachOf(this.#fader(), this.#info.param, this.#spec, this.value) : null,
  );
  readonly modulatedValue = $derived.by(() =>
    this.modulatedRange && this.#spec.kind === 'number'
      ? modulatedNow(this.#fader(), this.#info.param, this.#spec, this.value)
      : null,
  );

  constructor(fader: () => Fader, param: string | (() => string), extras: Extras = {}) {
    this.#extras = extras;
    this.#fader = fader;
    this.#param = param;
  }

  get #target(): ParamRef {
    return { strip: this.#fader().id, param: typeof this.#param === 'string' ? this.#param : this.#param() };
  }

  get target(): ParamRef | undefined {
    const isOwn = host.session !== null && findStrip(host.session, this.#target.strip) !== undefined;
    return isOwn && this.#spec.kind === 'number' ? this.#target : undefined;
  }

  get variedRange(): VariedRange | undefined {
    const fader = this.#fader();
    return isStrip(fader) ? rangeOn(fader, this.#info.param) : undefined;
  }

  get label(): string {
    return `${this.#fader().name} ${this.#info.label}`;
  }

  get description(): string {
    return this.#extras.description?.() ?? this.#spec.description;
  }

  get value(): number {
    return this.#held ?? heardValue(this.#fader(), this.#info.param, this.#info.value);
  }

  get isAutomated(): boolean {
    return activePoints(this.#fader(), this.#info.param) !== null;
  }

  get recordsTouch(): boolean {
    return recordsMoves(this.#fader().automationMode);
  }

  get isLearning(): boolean {
    return this.#isTarget(host.state.midi.learning);
  }

  preview(value: number, isAlone = false): void {
    this.#followers ??= isAlone ? () => [] : this.#gather();
    this.#restingValue ??= this.#info.value;
    this.#held = value;
    host.preview(this.#editTo(value));
  }

  commit(value: number): void {
    this.#held = value;
    void host.edit(this.#markTo(value) ?? this.#editTo(value)).then(() => {
      if (this.#held === value) this.#held = null;
    });
    this.#followers = this.#restingValue = null;
  }

  cancel(): void {
    this.#held = this.#followers = this.#restingValue = null;
    host.cancelPreview();
  }

  showMenu(event: Event): void {
    const target = this.#target;
    const reset = { label: 'Reset', run: () => this.commit(this.scale.default) };
    // A clip's effects take nothing that follows the timeline.
    if (host.session && !findFader(host.session, target.strip)) return showContextMenu(event, [reset]);
    const hasLane = this.#fader().automation.some(({ param }) => param === target.param);
    const binding = host.session?.midi.find((other) => this.#isTarget(other));
    const entries: MenuItem[] = [
      reset,
      SEPARATOR,
      hasLane
        ? { label: 'Remove automation lane', run: () => host.edit({ type: 'removeAutomation', ...target }) }
        : {
            label: 'Show automation lane',
            run: () => host.edit({ type: 'setAutomation', ...target, points: [] }),
          },
      this.isLearning
        ? { label: 'Stop MIDI learn', run: () => host.send('learnMidi', { target: null }) }
        : { label: 'MIDI learn', run: () => this.#learn() },
    ];
    if (binding) {
      const label = `Forget controller ${binding.controller} on channel ${binding.channel}`;
      entries.push({ label, run: () => host.edit({ type: 'unbindMidi', ...target }) });
    }
    const fader = this.#fader();
    const modulation = isStrip(fader)
      ? [...modulationMenu(fader, this.#info), ...rangeMenu(fader, this.#info, this.scale)]
      : [];
    if (modulation.length > 0) entries.push(SEPARATOR, ...modulation);
    showContextMenu(event, this.#extras.menu ? [...this.#extras.menu(), SEPARATOR, ...entries] : entries);
  }

  async #learn(): Promise<void> {
    const text =
      host.state.settings.midi.input === null
        ? 'Choose a MIDI input in Settings, then move a controller.'
        : `Move a MIDI controller to bind it to ${this.label}.`;
    if (await host.send('learnMidi', { target: this.#target })) host.notify({ level: 'info', text });
  }

  #isTarget(other: ParamRef | null): boolean {
    return other?.strip === this.#target.strip && other.param === this.#target.param;
  }

  /** While ranges are being marked, a turn is heard, but what it leaves is a range. */
  #markTo(turnedTo: number): Edit | null {
    const fader = this.#fader();
    const info = { ...this.#info, value: this.#restingValue ?? this.#info.value };
    return isStrip(fader) && isMarking(fader, info) ? markingEdit(fader, info, turnedTo) : null;
  }

  #editTo(value: number): Edit {
    const move: Edit = { type: 'setParam', ...this.#target, value };
    const others = this.#followers?.(value) ?? [];
    if (others.length === 0) return move;
    return {
      type: 'batch',
      label: `Change ${this.#info.label} of ${others.length + 1} tracks`,
      edits: [move, ...others],
    };
  }

  #gather(): (value: number) => Edit[] {
    const { session } = host;
    const { strip, param } = this.#target;
    const follow = GANGED_PARAMS[param];
    if (!session || !follow) return () => [];
    const from = this.value;
    const starts = tracksSelectedWith(strip).map((track) => ({
      id: track.id,
      own: heardValue(track, param, findParam(session, track, param)?.value ?? 0),
    }));
    return (to) =>
      starts.map(({ id, own }) => ({ type: 'setParam', strip: id, param, value: follow(own, from, to) }));
  }
}
