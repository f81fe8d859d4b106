import { describeError } from '../../engine/errors.ts';
import type { Desk } from './desk.ts';
import { MidiControl } from './midi/control.ts';

/** Lets the MIDI ports in the settings drive the desk, and keeps them told of it. */
export function connectMidi(desk: Desk): MidiControl {
  const { engine, publisher } = desk;
  const orTell = (work: Promise<void>): void =>
    void work.catch((error: unknown) => publisher.notify({ level: 'error', text: describeError(error) }));
  const midi = new MidiControl(
    {
      session: () => desk.document?.shown ?? null,
      playheadFrame: () => engine.playheadFrame,
      play: () => orTell(desk.play()),
      stop: () => orTell(desk.stop()),
      record: () => orTell(desk.record()),
      punchOut: () => orTell(engine.punchOut()),
      locate: (frame) => engine.locate(frame),
      moveParam: ({ strip, param }, value) =>
        desk.requireDocument().moveFromController({ type: 'setParam', strip, param, value }),
      edit: (edit) => desk.requireDocument().edit(edit),
      onStatus: (status) => publisher.update({ midi: status }),
    },
    engine,
  );
  desk.server.offerMidiInput = (name) => midi.notes.offerInput(name);
  desk.onSessionChange = () => midi.sessionChanged();
  desk.onTransportChange = (status) => midi.transportChanged(status);
  return midi;
}
