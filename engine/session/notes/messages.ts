// Notes and controls as MIDI channel messages. A message is one number: its three bytes, the status highest.
import {
  BEND,
  CONTROLLER,
  KEY_PRESSURE,
  NOTE_OFF,
  NOTE_ON,
  PRESSURE,
  PROGRAM,
} from '../../effects/note-events.ts';
import { BEND_RANGE, LAST_CONTROLLER } from './schema.ts';
import type { NoteControl } from './types.ts';

export type Control = Omit<NoteControl, 'beat'>;

export const messageOf = (kind: number, data1: number, data2 = 0): number =>
  (kind << 16) | (data1 << 8) | data2;
export const kindOf = (message: number): number => (message >> 16) & 0xf0;
export const data1Of = (message: number): number => (message >> 8) & 0x7f;
export const data2Of = (message: number): number => message & 0x7f;

/** Without its channel, and with a note-on of no velocity as the note-off that it means. Null for a system message. */
export function messageFrom([status, data1, data2 = 0]: readonly number[]): number | null {
  const kind = status & 0xf0;
  if (kind < NOTE_OFF || kind > BEND) return null;
  return messageOf(kind === NOTE_ON && data2 === 0 ? NOTE_OFF : kind, data1, data2);
}

/** `channel` is from 1 to 16. */
export function bytesOf(message: number, channel: number): number[] {
  const kind = kindOf(message);
  const bytes = [kind | (channel - 1), data1Of(message), data2Of(message)];
  return kind === PROGRAM || kind === PRESSURE ? bytes.slice(0, 2) : bytes;
}

export function messageOfControl({ type, number, value }: Control): number {
  if (type === 'controller') return messageOf(CONTROLLER, number, value);
  if (type === 'key-pressure') return messageOf(KEY_PRESSURE, number, value);
  if (type !== 'bend') return messageOf(type === 'program' ? PROGRAM : PRESSURE, value);
  return messageOf(BEND, (value - BEND_RANGE.min) & 0x7f, (value - BEND_RANGE.min) >> 7);
}

/** Null for a key, and for a command such as "all notes off". */
export function controlOfMessage(message: number): Control | null {
  const [first, second] = [data1Of(message), data2Of(message)];
  switch (kindOf(message)) {
    case CONTROLLER:
      return first > LAST_CONTROLLER ? null : { type: 'controller', number: first, value: second };
    case KEY_PRESSURE:
      return { type: 'key-pressure', number: first, value: second };
    case PROGRAM:
      return { type: 'program', number: 0, value: first };
    case PRESSURE:
      return { type: 'pressure', number: 0, value: first };
    case BEND:
      return { type: 'bend', number: 0, value: first + (second << 7) + BEND_RANGE.min };
    default:
      return null;
  }
}
