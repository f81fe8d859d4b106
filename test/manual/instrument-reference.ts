// docs/instruments.md, from the registry.
import { INSTRUMENTS } from '../../engine/instruments/registry.ts';
import { sectionOf } from './effect-reference.ts';

const INTRODUCTION = `An instrument plays a track's notes, and is the first card in its rack. The card's name chooses another
instrument, and the menu beside it a preset. Its small keyboard plays under the pointer, and shows what sounds. Audio or a
SoundFont that is dropped on the card becomes its sound. A saved sampler preset keeps its zones, and names their files where they are. Its knobs take automation and modulators as an effect's do, under the name
\`instrument.NAME\`. A parameter marked † cannot be automated. \`wavedesk effects --instruments\` prints the same facts.
[quality.md](quality.md#aliasing-in-the-synth) has the measurements, and [performance.md](performance.md#instruments) the cost.

\`\`\`json
{ "name": "Piano", "instrument": { "type": "soundfont", "params": { "program": 0 } } }
\`\`\`

A note starts on its exact frame. Its end, and any controller, act within 32 frames. The built-in instruments take every MIDI channel alike, and heed these messages:

| Message | Does |
| - | - |
| Pitch bend | Bends. Registered parameters 0, 1 and 2 set its range and the tuning. |
| Controller 1 | Adds vibrato, except in the sampler. |
| Controllers 7, 10, 11 | Volume, pan and expression, by General MIDI's laws. They start at 100, 64 and 127. |
| Controllers 64, 66 | The sustain and sostenuto pedals. |
| Pressure | Opens the synth's filter, presses the singer's voice, and adds vibrato in a SoundFont. |
| Program change | Picks a SoundFont's sound. |`;

const NOTES = {
  synth: `Each oscillator leaves out the harmonics that would pass half the sample rate, and keeps at least five sixths of those that fit, up to 1,024.
The filters are linear, so they add no aliases: for drive, put the oversampled \`distortion\` after it. A note of each preset
reaches -20 LUFS, and the drums are matched by their peaks. A drum preset is one sound; for a whole kit, use the SoundFont.`,
  sampler: `Drop files or a folder on the card, or use its Add menu. They are copied into the session, and pack, relink and Save As carry them.

| Dropped | Becomes |
| - | - |
| One file | One zone on every key, with the root note, tuning and loop that the file states. Without a root, a name such as \`Piano F#3\` gives one, where C4 is middle C. |
| Files with different roots | One instrument. Each key plays the nearest, and files with the same root share out the velocities in order of name. |
| Other files | Drum pads from key 36. A name such as "kick" or "open hat" gets General MIDI's key, and hi-hats choke each other. |
| Files on a kit | More pads, on free keys. |

Slice makes a pad of each part of a zone between its transients. The zones stand beside \`params\`, and \`"file": "x.wav"\` there is short for one zone:

\`\`\`json
{ "type": "sampler", "zones": [{ "file": "audio/kick.wav", "lowKey": 36, "highKey": 36, "oneShot": true }] }
\`\`\`

| Field | Without it | Meaning |
| - | - | - |
| \`file\` | | A mono or stereo file. It plays from its own rate, so loops stay exact. |
| \`name\` | The file's | Names a pad's row of notes. |
| \`lowKey\`, \`highKey\`, \`lowVelocity\`, \`highVelocity\` | All | The notes that play it. Zones that overlap sound together. |
| \`rootKey\` | The file's, or else the zone's only key, or 60 | The key that plays it at its own pitch. |
| \`cents\`, \`gainDb\`, \`pan\` | 0 | Pan turns the far side down. |
| \`start\`, \`end\` | The whole file | In frames of the file. An early end fades over 2 ms. |
| \`loop\` | The file's, in its direction | \`{ "start": 0, "end": 100 }\`, or null for none. It goes on through the release. |
| \`oneShot\` | false | It plays once to its end, however short the note. |
| \`reverse\` | false | Plays it backwards. |
| \`choke\` | 0, for none | A zone cuts off those with the same number, and itself. |

Samples are held in memory: up to 512 zones of up to 2^24 frames, and 512 MB in all as 32-bit floats. Granular mode takes 8 million frames in all.`,
  soundfont: `The included font is FluidR3Mono, by Frank Wen and Michael Cowgill, under the MIT licence. Drop another on the card to use that; it is copied into the session.
\`file\` may also stand beside \`params\`. The player follows version 2.04 of the specification, with 24-bit samples and modulators, and
reads the specification as FluidSynth does where fonts rely on that.

- Only the programs that the track uses are decoded, once, into the session's cache: its own, and those that its clips change to. A live change to any other plays its own.
- A program that the font lacks has a stand-in, which a warning names. A damaged font is refused with the reason.
- Bank select, sends to reverb and chorus, linked modulators and non-registered parameters are ignored. Use \`bank\`, and the track's own sends.`,
};

export function instrumentReference() {
  return [
    '<!-- Made from the registry by `npm run docs`. -->',
    '# Instruments',
    INTRODUCTION,
    ...INSTRUMENTS.map((definition) =>
      [sectionOf(definition, true).replace('###', '##'), NOTES[definition.type] ?? ''].join('\n\n'),
    ),
  ].join('\n\n');
}
