import { checkChoice, checkRange } from '../filters/checks.ts';

/** In the order of a walk around the mouth, from closed at the back to closed at the front. */
export const VOWELS = ['boot', 'law', 'father', 'bed', 'beat'] as const;
export type Vowel = (typeof VOWELS)[number];

export const TRACT_LENGTHS_CM = { male: 17.5, female: 15, child: 12.5 } as const;

export const TRACT_SECTIONS = 10;

/** The radii of eight regions in cm, from the glottis to the lips. */
const REGION_RADII: Readonly<Record<Vowel, readonly number[]>> = {
  boot: [0.8, 1.91, 1.44, 0.6, 1.02, 1.33, 1.56, 0.55],
  law: [0.8, 1.1, 0.94, 0.42, 1.49, 1.67, 1.78, 1.05],
  father: [0.8, 0.52, 0.45, 0.79, 1.49, 1.67, 1.02, 1.59],
  bed: [0.8, 0.68, 1.12, 1.695, 1.385, 1.07, 1.045, 2.06],
  beat: [0.8, 1.67, 1.905, 1.985, 0.81, 0.495, 0.73, 1.485],
};
export const REGION_OF_SECTION: readonly number[] = [0, 1, 2, 3, 3, 4, 4, 5, 6, 7];

/**
 * The radii of the tract's ten equal sections in cm, from the glottis to the lips. `morph` moves that many
 * places along `VOWELS`, which is a circle, and blends the two vowels that it lands between.
 */
export function vowelRadii(vowel: Vowel, morph = 0, target: number[] = []): number[] {
  const place = VOWELS.indexOf(checkChoice('vowel', vowel, VOWELS)) + checkRange('morph', morph, -1e9, 1e9);
  const index = Math.floor(place) - VOWELS.length * Math.floor(Math.floor(place) / VOWELS.length);
  const from = REGION_RADII[VOWELS[index]];
  const to = REGION_RADII[VOWELS[(index + 1) % VOWELS.length]];
  for (let section = 0; section < TRACT_SECTIONS; section++) {
    const region = REGION_OF_SECTION[section];
    target[section] = from[region] + (place - Math.floor(place)) * (to[region] - from[region]);
  }
  return target;
}
