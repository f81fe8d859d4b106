import { INSTRUMENT_ID } from '../../engine/effects/definition.ts';
import { isLive, type ParamValue, type ParamValues } from '../../engine/effects/parameters.ts';
import { definitionOf } from '../../engine/effects/registry.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { activePoints, effectParam } from '../../engine/session/params.ts';
import type { EffectSlot, Strip } from '../../engine/session/types.ts';
import { host } from '../host/host.svelte.ts';
import { activeTermsOf, heardValue, modulatedNow } from '../modulation/heard.ts';
import { watching } from './watching.svelte.ts';

/** One effect in the rack, as its controls and its display see it. */
export class EffectView {
  readonly #read: () => { strip: Strip; slot: EffectSlot };
  readonly strip = $derived.by(() => this.#read().strip);
  readonly slot = $derived.by(() => this.#read().slot);
  readonly id = $derived(this.slot.id);
  readonly stripId = $derived(this.strip.id);
  readonly definition = $derived(definitionOf(this.slot));
  readonly isMeasured = $derived(watching.strip === this.stripId);
  /** The band whose controls are shown, from 0, in an effect that has several. */
  band = $state(2);

  /** As they are at the playhead, with automation. */
  readonly values: ParamValues = $derived.by(() => {
    const { strip, slot } = this;
    const automated = Object.keys(slot.params).filter((name) =>
      activePoints(strip, effectParam(slot.id, name)),
    );
    if (automated.length === 0) return slot.params;
    const values: Record<string, ParamValue> = { ...slot.params };
    for (const name of automated) {
      const value = heardValue(strip, effectParam(slot.id, name), 0);
      values[name] = typeof values[name] === 'boolean' ? value >= 0.5 : value;
    }
    return values;
  });

  /** The same with modulation, for what a display draws. Handles and knobs keep to `values`. */
  readonly modulatedValues: ParamValues = $derived.by(() => {
    const { strip, id, values, definition } = this;
    if (strip.modulators.length === 0) return values;
    const moved = Object.entries(definition.params).flatMap(([name, spec]) =>
      spec.kind === 'number' && activeTermsOf(strip, effectParam(id, name)).length > 0
        ? [[name, modulatedNow(strip, effectParam(id, name), spec, Number(values[name]))]]
        : [],
    );
    return moved.length === 0 ? values : { ...values, ...Object.fromEntries(moved) };
  });

  constructor(read: () => { strip: Strip; slot: EffectSlot }) {
    this.#read = read;
  }

  /** Live parameters go by `setParam`, from which automation is recorded. */
  editOf(changes: ParamValues): Edit {
    const { stripId: strip, id } = this;
    const edits = Object.entries(changes).map(([name, value]): Edit =>
      isLive(this.definition.params[name])
        ? { type: 'setParam', strip, param: effectParam(id, name), value: Number(value) }
        : id === INSTRUMENT_ID
          ? { type: 'changeInstrument', track: strip, params: { [name]: value } }
          : { type: 'setEffect', strip, effect: id, params: { [name]: value } },
    );
    return edits.length === 1 ? edits[0] : { type: 'batch', label: `Adjust ${this.definition.label}`, edits };
  }

  /** Calls `listener` with the effect's live figures, until the result is called. */
  onFigures(listener: (figures: Float32Array) => void): () => void {
    return host.onFrame(({ displays }) => {
      if (this.isMeasured && Object.hasOwn(displays, this.id)) listener(displays[this.id]);
    });
  }
}
