import type { Component } from 'svelte';
import ResponseDisplay from '../effects/displays/ResponseDisplay.svelte';
import TractDisplay from '../effects/displays/TractDisplay.svelte';
import type { EffectView } from '../effects/effect-view.svelte.ts';
import AdsrDisplay from './AdsrDisplay.svelte';
import FontChooser from './FontChooser.svelte';
import WaveDisplay from './WaveDisplay.svelte';
import ZoneEditor from './ZoneEditor.svelte';

/** An instrument has too many controls to show at once. */
export interface Page {
  readonly name: string;
  /** The groups of parameters on it. Absent: all. */
  readonly groups?: readonly string[];
  readonly Display?: Component<{ view: EffectView; height: number }>;
}

const PAGES: Readonly<Partial<Record<string, readonly Page[]>>> = {
  synth: [
    { name: 'Oscillators', groups: ['Oscillator 1', 'Oscillator 2', 'Stack'], Display: WaveDisplay },
    { name: 'Filter', groups: ['Filter', 'Tone envelope'], Display: ResponseDisplay },
    { name: 'Playing', groups: ['Amplifier', 'Pitch', 'Playing'], Display: AdsrDisplay },
  ],
  sampler: [
    { name: 'Zones', groups: [], Display: ZoneEditor },
    { name: 'Playing', groups: ['Amplifier', 'Playing', 'Grains'], Display: AdsrDisplay },
    { name: 'Filter', groups: ['Filter'], Display: ResponseDisplay },
  ],
  soundfont: [{ name: 'Sound', groups: ['Playing'], Display: FontChooser }],
  singer: [
    { name: 'Voice', groups: ['Folds', 'Tract'], Display: TractDisplay },
    { name: 'Shape', groups: ['Shape', 'Frication'], Display: TractDisplay },
    { name: 'Playing', groups: ['Amplifier', 'Playing'], Display: AdsrDisplay },
  ],
};

export const pagesOf = (type: string): readonly Page[] => PAGES[type] ?? [{ name: 'All' }];
