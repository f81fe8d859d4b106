// docs/modulation.md, with its reference from the registry.
import { MODULATORS } from '../../engine/modulators/registry.ts';
import { sectionOf } from './effect-reference.ts';

const GUIDE = `A modulator moves any number on its track, bus or master: the fader, pan, a send, a knob of an effect, an instrument or a plug-in,
a branch's level, or a knob of another modulator. It adds its \`depth\` times its output to the static or automated value. The depth is in
octaves for a frequency, and otherwise in the parameter's own unit. The sum stops at the ends of the parameter's range, but an angle goes round.

\`\`\`json
{
  "name": "Pad",
  "effects": [{ "type": "filter" }],
  "modulators": [
    { "id": "wobble", "type": "lfo", "params": { "beats": 2 }, "targets": [{ "param": "effects.filter.frequency", "depth": 1.5 }] },
    { "type": "follower", "sidechain": "Drums", "targets": [{ "param": "gainDb", "depth": -9 }] },
    { "type": "macro", "name": "Calm", "targets": [{ "param": "modulators.wobble.amount", "depth": -1 }] }
  ]
}
\`\`\`

## In the window

| To | Pointer | Keyboard |
| - | - | - |
| Add one | **Modulate**, at the left of the rack | Mix, Modulators |
| Assign it | Drag its tile onto a knob or a fader | **Modulate with** in the knob's menu, or **Assign to** in its editor |
| Set a depth | The bar in its editor | **Depth of…** in the knob's menu |
| Edit it | Click its tile | Enter on its tile |

A modulated control shows its reach in violet, with a dot at the value that is heard. A modulator's own knobs take automation and MIDI as any do.

## What holds

- LFOs, steps and random values are functions of the timeline, so a start in mid-song and each turn of a loop sound as the export does.
  That holds for an automated or modulated rate too. A rate that you turn during play goes on from where it was, until the next start or jump.
- A follower depends on what it has heard, as a compressor does. A rate that a follower moves depends on all of it, so its phase is that of the
  export only when playing from the start.
- A follower hears another strip after its effects, and before its fader and mute. With no \`sidechain\` it hears its own strip: what goes into the
  effects when it moves one of them, and what comes out when it moves the fader, pan or a send. It is 32 frames late, whatever the latencies around it.
- A loop among modulators is refused, and so is a follower that would move the instrument that it listens to.
- A track that is monitored through modulators has the latency of one that is monitored through effects. A VCA and a clip's own effects take none.

| When you | Modulators |
| - | - |
| Freeze | That move the effects are rendered, and a change to one unfreezes the strip. Those on the fader, pan and sends stay live. |
| Export stems | On the master's fader hear the whole mix, so the stems still add up to it. |
| Copy or move an effect to another strip | Go with it, with all that moves them. A copy on the same strip shares them. |
| Save a preset or a chain | Are saved with it. A follower then listens to its own strip. |
| Remove an effect | Stay, with one target fewer. |
| Remove a track that is followed | That followed it are switched off. |

## Variations

1. Open the panel with the dice at the left of the rack. Press **Mark ranges**, and turn knobs up and down as far as they may vary; they spring back.
   **Vary** in a knob's menu does the same, and then takes typed ends. Any knob that shapes the chain will do, unless it is automated.
2. Click a tile to hear it, and again to go back. **Use** sets the knobs to it. A seed always gives the same values, spread evenly over each knob's travel.
3. Keep the good ones with their stars. **Breed** makes a grid in which each value comes from one of them, and strays a little. The ranges and what is kept are saved with the session.
4. **Export…** writes the strip alone, after its effects and before its fader, once for each variation. Its [name pattern](export.md) also takes \`{seed}\`.

Each file has a \`wavedesk_recipe\` tag, which holds the effects, any instrument, their modulators, their automation and the ranges, as JSON. Drop the file on a rack, or choose
**Load from a variation file** under Chain, to restore them in one undo step. A file that an effect needs, such as an impulse response, is named by its path and not included.

## The modulators

A parameter marked † cannot be automated or modulated. \`wavedesk effects --modulators\` prints the same facts.`;

export function modulationReference() {
  return [
    '<!-- Made by `npm run docs`, from test/manual/modulation-reference.ts and the registry. -->',
    '# Modulators and variations',
    GUIDE,
    ...MODULATORS.map((definition) => {
      const range = `It runs from ${definition.isBipolar ? -1 : 0} to 1.`;
      const description = `${definition.description} ${range}`;
      return sectionOf({ ...definition, description, takesSidechain: definition.listen !== undefined }, true);
    }),
  ].join('\n\n');
}
