import { expect, it } from 'vitest';
import { automationValueAt } from '../../engine/session/automation.ts';
import { shapePoints } from './lane-shapes.ts';

it.each([
  ['Ramp', (phase) => phase],
  ['Triangle', (phase) => 1 - Math.abs(1 - 2 * phase)],
  ['Sine', (phase) => 0.5 - 0.5 * Math.cos(2 * Math.PI * phase)],
  ['Square', (phase) => Math.round(phase)],
])('three cycles of a %s stay within 1%% of its formula', (name, heightAt) => {
  const points = shapePoints({ name, from: -20, to: 0, cycles: 3 }, { start: 1000, end: 49_000 });
  for (let frame = 1007; frame < 49_000; frame += 100) {
    const expected = -20 + 20 * heightAt(((frame - 1000) / 16_000) % 1);
    expect(Math.abs(automationValueAt(points, frame) - expected)).toBeLessThan(0.2);
  }
});
