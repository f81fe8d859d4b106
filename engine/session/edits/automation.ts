// Edits of what moves a parameter: its lane, and its MIDI control.
import { WavedeskError } from '../../errors.ts';
import { replaceWithin } from '../automation.ts';
import { findParam, shapeOf } from '../params.ts';
import { makeLane } from '../parts.ts';
import { faderById } from '../queries.ts';
import * as part from '../schema.ts';
import { frameRange, paramRef } from '../schema.ts';
import { fields } from '../validation.ts';
import { defineEdit } from './define.ts';
import { paramLabel } from './words.ts';

export const automationEdits = {
  /** Adds the lane if it is missing. With `range`, only the points within it are replaced. */
  setAutomation: defineEdit({
    fields: fields({ ...paramRef, points: part.points }, { range: fields(frameRange) }),
    label: (edit, session) => `Automate ${paramLabel(session, edit)}`,
    apply(draft, { strip, param, points, range }, base) {
      const fader = faderById(base, strip);
      const lane = makeLane(base, fader, param, points);
      const index = fader.automation.findIndex((other) => other.param === param);
      if (range) {
        if (range.end < range.start) throw new WavedeskError('The range ends before it starts.');
        // Outside the range a new lane must sound as the static value did.
        const before = index < 0 ? [] : shapeOf(fader, fader.automation[index]);
        const resting = { at: range.start, value: findParam(base, fader, param)?.value ?? 0, curve: 0 };
        const inside = lane.points.filter(({ at }) => at >= range.start && at <= range.end);
        lane.points = replaceWithin(before.length > 0 ? before : [resting], range, inside);
      }
      faderById(draft, strip).automation[index < 0 ? fader.automation.length : index] = lane;
    },
    example(draw) {
      const { ref, value } = draw.param();
      const points = [0, 1, 2].map(() => ({ at: draw.frame(), value: value(), curve: draw.upTo(5) - 2 }));
      return { ...ref, points, range: draw.maybe() ? draw.range() : undefined };
    },
  }),

  removeAutomation: defineEdit({
    fields: fields(paramRef),
    label: (edit, session) => `Remove automation: ${paramLabel(session, edit)}`,
    apply(draft, { strip, param }) {
      const fader = faderById(draft, strip);
      fader.automation = fader.automation.filter((lane) => lane.param !== param);
    },
    example: (draw) => draw.param().ref,
  }),

  bindMidi: defineEdit({
    fields: fields(part.midiBinding),
    label: (edit, session) => `Bind MIDI to ${paramLabel(session, edit)}`,
    apply(draft, { channel, controller, strip, param }, base) {
      const fader = faderById(base, strip);
      if (!findParam(base, fader, param))
        throw new WavedeskError(`${fader.name} has no parameter "${param}".`);
      const others = base.midi.filter(
        (other) =>
          (other.channel !== channel || other.controller !== controller) &&
          (other.strip !== strip || other.param !== param),
      );
      draft.midi = [...others, { channel, controller, strip, param }];
    },
    example: (draw) => ({ ...draw.param().ref, channel: 1, controller: draw.upTo(3) }),
  }),

  unbindMidi: defineEdit({
    fields: fields(paramRef),
    label: (edit, session) => `Unbind MIDI from ${paramLabel(session, edit)}`,
    apply(draft, { strip, param }, base) {
      draft.midi = base.midi.filter((other) => other.strip !== strip || other.param !== param);
    },
    example: (draw) => draw.param().ref,
  }),
};
