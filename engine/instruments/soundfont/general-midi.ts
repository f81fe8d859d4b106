// The names that General MIDI gives its drums.

const FIRST_DRUM = 35;
const DRUMS = [
  ...['Kick 2', 'Kick', 'Side stick', 'Snare', 'Clap', 'Snare 2', 'Low floor tom', 'Closed hi-hat'],
  ...['High floor tom', 'Pedal hi-hat', 'Low tom', 'Open hi-hat', 'Low mid tom', 'High mid tom', 'Crash'],
  ...['High tom', 'Ride', 'China', 'Ride bell', 'Tambourine', 'Splash', 'Cowbell', 'Crash 2', 'Vibraslap'],
  ...['Ride 2', 'High bongo', 'Low bongo', 'Muted conga', 'High conga', 'Low conga', 'High timbale'],
  ...['Low timbale', 'High agogo', 'Low agogo', 'Cabasa', 'Maracas', 'Short whistle', 'Long whistle'],
  ...[
    'Short guiro',
    'Long guiro',
    'Claves',
    'High wood block',
    'Low wood block',
    'Muted cuica',
    'Open cuica',
  ],
  ...['Muted triangle', 'Open triangle'],
];

export const DRUM_NAMES: ReadonlyMap<number, string> = new Map(
  DRUMS.map((name, index) => [FIRST_DRUM + index, name]),
);
