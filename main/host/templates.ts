import { WavedeskError } from '../../engine/errors.ts';
import { parseSession } from '../../engine/session/parse.ts';
import type { SessionFile } from '../../engine/session/schema.ts';
import type { Session } from '../../engine/session/types.ts';

export interface Template {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly contents: Omit<SessionFile, 'version'>;
}

const rumbleFilter = { type: 'filter', params: { mode: 'highpass', frequency: 80 } };
const speechChain = [rumbleFilter, { type: 'compressor', params: { thresholdDb: -24, ratio: 3 } }];
const safetyLimiter = { effects: [{ type: 'limiter', params: { ceilingDb: -1 } }] };
const toRoom = (gainDb: number): { to: string; gainDb: number }[] => [{ to: 'Room', gainDb }];

export const TEMPLATES: readonly Template[] = [
  { id: 'demo', name: 'Demo song', description: 'A short piece to play, mix and take apart.', contents: {} },
  {
    id: 'empty',
    name: 'Empty session',
    description: 'No tracks yet: drop files in, or record.',
    contents: {},
  },
  {
    id: 'band',
    name: 'Band recording',
    description: 'Four tracks, a shared room and a count-in.',
    contents: {
      tracks: [
        { name: 'Vocals', inputs: [0], effects: speechChain, sends: toRoom(-15) },
        { name: 'Guitar', inputs: [1], effects: [rumbleFilter], sends: toRoom(-18) },
        { name: 'Bass', inputs: [0] },
        { name: 'Drums', inputs: [0, 1], sends: toRoom(-24) },
      ],
      buses: [{ name: 'Room', effects: [{ type: 'reverb', params: { mix: 1 } }] }],
      metronome: { enabled: true, countInBars: 1 },
    },
  },
  {
    id: 'podcast',
    name: 'Speech over music',
    description: 'Two voices, and music that ducks under them.',
    contents: {
      tracks: [
        { name: 'Host', inputs: [0], output: 'Voices', effects: speechChain },
        { name: 'Guest', inputs: [1], output: 'Voices', effects: speechChain },
        {
          name: 'Music',
          gainDb: -6,
          effects: [
            {
              type: 'compressor',
              sidechain: 'Voices',
              params: { thresholdDb: -40, ratio: 4, attack: 0.02, release: 0.4 },
            },
          ],
        },
      ],
      buses: [{ name: 'Voices' }],
      master: safetyLimiter,
    },
  },
];

export function sessionFromTemplate(id: string): Session {
  const template = TEMPLATES.find((candidate) => candidate.id === id);
  if (!template) throw new WavedeskError(`There is no template "${id}".`);
  return parseSession({ version: 1, ...template.contents });
}
