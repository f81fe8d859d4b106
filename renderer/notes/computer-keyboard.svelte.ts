import { clamp } from '../../engine/dsp/units.ts';
import { NOTE_OFF, NOTE_ON } from '../../engine/effects/note-events.ts';
import { MAX_KEY } from '../../engine/session/notes/types.ts';
import { host } from '../host/host.svelte.ts';
import { hasNoteTracks, playing } from './playing.svelte.ts';

/** By place and not by letter, so that the home row is the white keys in every layout. */
const SEMITONES = [...'AWSEDFTGYHUJKOLP'].map((letter) => `Key${letter}`).concat('Semicolon');
const VELOCITY_STEP = 20;

/** While it is on, the letters play notes and not shortcuts. */
class ComputerKeyboard {
  value = $state(false);
  /** Of the lowest C, where middle C is C4. */
  octave = $state(3);
  velocity = $state(100);
  /** The note that each key that is down began, which a change of octave does not alter. */
  #down: Record<string, number> = {};

  get isOn(): boolean {
    return this.value && host.session !== null && hasNoteTracks(host.session);
  }

  /** For the status bar, while it is on. */
  get hint(): string | null {
    return this.isOn
      ? `A to L play from C${this.octave} · Z and X change octave · C and V change velocity (${this.velocity})`
      : null;
  }

  /** Returns whether it took the key. */
  press({ code, repeat, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): boolean {
    if (!this.isOn || ctrlKey || metaKey || altKey || shiftKey) return false;
    const semitone = SEMITONES.indexOf(code);
    const key = 12 * (this.octave + 1) + semitone;
    if (code === 'KeyZ' || code === 'KeyX')
      this.octave = clamp(this.octave + (code === 'KeyZ' ? -1 : 1), -1, 8);
    else if (code === 'KeyC' || code === 'KeyV')
      this.velocity = clamp(this.velocity + (code === 'KeyC' ? -VELOCITY_STEP : VELOCITY_STEP), 20, 120);
    else if (semitone < 0) return false;
    else if (!repeat && !(code in this.#down) && key <= MAX_KEY) {
      this.#down[code] = key;
      void host.send('playNotes', { messages: [[NOTE_ON, key, this.velocity]] });
    }
    return true;
  }

  /** Lasts as long as the calling component. */
  listen(): void {
    const isOn = $derived(this.isOn);
    $effect(() => {
      if (!isOn) return;
      const releaseAll = (): void => this.#release(Object.keys(this.#down));
      // A Mac reports no other key's release while Command is down.
      const onKeyUp = ({ code, key }: KeyboardEvent): void =>
        key === 'Meta' ? releaseAll() : this.#release([code]);
      const stopBeingReady = playing.keepReady();
      window.addEventListener('keyup', onKeyUp, true);
      window.addEventListener('blur', releaseAll);
      return () => {
        window.removeEventListener('keyup', onKeyUp, true);
        window.removeEventListener('blur', releaseAll);
        releaseAll();
        stopBeingReady();
      };
    });
  }

  #release(codes: readonly string[]): void {
    const held = Object.entries(this.#down);
    const messages = held.filter(([code]) => codes.includes(code)).map(([, key]) => [NOTE_OFF, key, 0]);
    this.#down = Object.fromEntries(held.filter(([code]) => !codes.includes(code)));
    if (messages.length > 0) void host.send('playNotes', { messages });
  }
}

export const computerKeyboard = new ComputerKeyboard();
