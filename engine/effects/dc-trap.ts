import { BiquadCascade } from '../dsp/filters/cascade.ts';
import { designFilter, designSection, type FilterDesign } from '../dsp/filters/design.ts';
import { sectionsResponseDb } from '../dsp/filters/section.ts';
import { DC_TRAP_HZ } from '../dsp/filters/swept.ts';
import { defineEffect } from './definition.ts';
import { dryWetParam } from './parameters.ts';
import { frequencyParam } from './tone-params.ts';

const designAt = (frequencyHz: number): FilterDesign => ({
  model: 'va-one-pole',
  mode: 'highpass',
  frequencyHz,
});

export const dcTrap = defineEffect({
  type: 'dc-trap',
  label: 'DC trap',
  family: 'Filter',
  description: 'Removes a constant offset, and leaves the bass alone.',
  params: {
    frequency: {
      ...frequencyParam(DC_TRAP_HZ),
      description: 'The cutoff: higher settles sooner, and takes more of the deepest bass.',
      min: 1,
      max: 40,
    },
    mix: dryWetParam(),
  },
  presets: {
    Standard: { frequency: DC_TRAP_HZ },
    Mastering: { frequency: 2 },
    'Quick to settle': { frequency: 20 },
  },
  create({ frequency }, { sampleRate, channelCount }) {
    const design = designAt(frequency);
    const sections = designFilter(design, sampleRate);
    const cascade = new BiquadCascade({ channelCount, sections });
    return {
      update(values) {
        design.frequencyHz = values.frequency;
        cascade.setSection(0, designSection(design, sampleRate, sections[0]));
      },
      reset: () => cascade.reset(),
      process: ({ channels, frames }) => cascade.processInKernelMemory(channels, frames),
    };
  },
  responseDb({ frequency }, sampleRate) {
    const sections = designFilter(designAt(frequency), sampleRate);
    return (frequencyHz) => sectionsResponseDb(sections, frequencyHz, sampleRate);
  },
});
