import { host } from '../host/host.svelte.ts';

type Value = string | number | boolean;

const SAVE_DELAY_MS = 300;
let unsaved: Record<string, Value> = {};
let saveTimer: number | undefined;

function save(): void {
  void host.send('changeSettings', { view: { ...host.state.settings.view, ...unsaved } });
  unsaved = {};
}

/** A preference of the window that lasts across restarts. It changes at once, and is saved when it has settled. */
export class Remembered<Type extends Value> {
  readonly #key: string;
  readonly #fallback: Type;
  readonly #choices: readonly Type[] | undefined;
  #changed = $state<Type>();

  readonly #current: Type = $derived.by(() => {
    if (this.#changed !== undefined) return this.#changed;
    const stored = host.state.settings.view[this.#key] as Type;
    const isValid = this.#choices?.includes(stored) ?? typeof stored === typeof this.#fallback;
    return isValid ? stored : this.#fallback;
  });

  constructor(key: string, fallback: Type, choices?: readonly Type[]) {
    this.#key = key;
    this.#fallback = fallback;
    this.#choices = choices;
  }

  get value(): Type {
    return this.#current;
  }

  set value(value: Type) {
    unsaved[this.#key] = this.#changed = value;
    clearTimeout(saveTimer);
    saveTimer = window.setTimeout(save, SAVE_DELAY_MS);
  }
}
