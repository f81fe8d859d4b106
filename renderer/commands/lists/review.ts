import { host } from '../../host/host.svelte.ts';
import type { Command, Section } from '../table.ts';

const SPEEDS = [0.5, 0.75, 1, 1.25, 1.5, 1.75, 2];
const KEYWORDS = 'playback rate listen';

const current = (): number => host.state.transport.reviewSpeed ?? 1;
const review = (speed: number | undefined): unknown => speed && host.send('review', { speed });

const commandFor = (speed: number): Command => ({
  id: `review.${speed}`,
  label: `Review at ${speed}×`,
  keywords: KEYWORDS,
  checked: () => current() === speed,
  run: () => review(speed),
});

export const reviewCommands: Section[] = [
  {
    menu: 'Transport',
    submenu: 'Review speed',
    commands: [
      ...SPEEDS.map(commandFor),
      {
        id: 'review.slower',
        label: 'Review more slowly',
        keywords: KEYWORDS,
        keys: ['Alt+J'],
        run: () => review(SPEEDS.findLast((speed) => speed < current())),
      },
      {
        id: 'review.faster',
        label: 'Review faster',
        keywords: KEYWORDS,
        keys: ['Alt+L'],
        run: () => review(SPEEDS.find((speed) => speed > current())),
      },
    ],
  },
];
