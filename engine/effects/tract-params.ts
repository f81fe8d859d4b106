// The vocal tract's parameters, for whatever is played through it.
import { clamp } from '../dsp/units.ts';
import { NO_FRICATION, type FricationSettings } from '../dsp/voice/frication.ts';
import { APERTURE_RADIUS } from '../dsp/voice/tube.ts';
import {
  CLOSED_VELUM_CM,
  LONGEST_TRACT_CM,
  OPEN_VELUM_CM,
  SHORTEST_TRACT_CM,
} from '../dsp/voice/vocal-tract.ts';
import { REGION_OF_SECTION, TRACT_LENGTHS_CM, VOWELS, vowelRadii, type Vowel } from '../dsp/voice/vowels.ts';
import { fractionParam } from './motion-params.ts';
import { choiceParam, numberParam, type NumberParam, type ValuesOf } from './parameters.ts';

const VOWEL_LABELS = {
  boot: 'oo (boot)',
  law: 'aw (law)',
  father: 'ah (father)',
  bed: 'eh (bed)',
  beat: 'ee (beat)',
};

/** One for each region, from the glottis to the lips. */
export const RADIUS_NAMES = ([1, 2, 3, 4, 5, 6, 7, 8] as const).map((number) => `radius${number}` as const);

const RADIUS_PARAMS = Object.fromEntries(
  RADIUS_NAMES.map((name, index) => [
    name,
    numberParam({
      label: `Radius ${index + 1}`,
      description: `Added to the vowel's radius in region ${index + 1}, counted from the glottis, between shut and ${APERTURE_RADIUS} cm.`,
      unit: 'cm',
      min: -2.5,
      max: 2.5,
      default: 0,
      group: 'Shape',
    }),
  ]),
) as Record<(typeof RADIUS_NAMES)[number], NumberParam>;

/** The longest tract carries nothing higher than 7 kHz. */
function hissParam(label: string, description: string, frequencyHz: number): NumberParam {
  const range = { min: 100, max: 7000, default: frequencyHz };
  return numberParam({ label, description, unit: 'Hz', taper: 'log', group: 'Frication', ...range });
}

const TRACT_PARAMS = {
  vowel: choiceParam<Vowel>({
    label: 'Vowel',
    description: 'The shape of the mouth.',
    options: VOWELS.map((value) => ({ value, label: VOWEL_LABELS[value] })),
    default: 'father',
    group: 'Tract',
  }),
  morph: numberParam({
    label: 'Morph',
    description: 'Moves smoothly from the vowel around the circle oo, aw, ah, eh, ee; 1 is the next.',
    min: -5,
    max: 5,
    default: 0,
    group: 'Tract',
  }),
  length: numberParam({
    label: 'Length',
    description: "The length of the tract: about 17.5 for a man's, 15 for a woman's and 12.5 for a child's.",
    unit: 'cm',
    min: SHORTEST_TRACT_CM,
    max: LONGEST_TRACT_CM,
    default: TRACT_LENGTHS_CM.male,
    group: 'Tract',
  }),
  nasal: { ...fractionParam('Nasal', 'How far the way into the nose is open.', 0), group: 'Tract' },
  frication: {
    ...fractionParam('Hiss', 'The hiss of air at a narrow place, as in S, SH or F.', 0),
    group: 'Frication',
  },
  fricationPlace: {
    ...fractionParam('Place', 'Where the hiss is made, from the glottis (0) to the lips (1).', 0.85),
    group: 'Frication',
  },
  fricationCentre: hissParam('Centre', 'The middle of the band of hiss.', 5500),
  fricationWidth: hissParam('Width', 'The width of the band of hiss.', 2000),
  ...RADIUS_PARAMS,
};

export type TractValues = ValuesOf<typeof TRACT_PARAMS>;

export function tractParams(morphDescription = TRACT_PARAMS.morph.description): typeof TRACT_PARAMS {
  return { ...TRACT_PARAMS, morph: { ...TRACT_PARAMS.morph, description: morphDescription } };
}

export interface TractShape {
  /** Of ten equal sections, from the glottis to the lips. The nose leaves between the fourth and the fifth. */
  radii: number[];
  lengthCm: number;
  /** The radius of the way into the nose. */
  velumCm: number;
  frication: FricationSettings;
}

/** The tract that some values describe. Give `target` to avoid allocating. */
export function tractShapeOf(
  values: TractValues,
  target: TractShape = { radii: [], lengthCm: 0, velumCm: 0, frication: { ...NO_FRICATION } },
  morph = values.morph,
): TractShape {
  const { radii, frication } = target;
  vowelRadii(values.vowel, morph, radii);
  for (let section = 0; section < radii.length; section++) {
    const added = values[RADIUS_NAMES[REGION_OF_SECTION[section]]];
    radii[section] = clamp(radii[section] + added, 0, APERTURE_RADIUS);
  }
  target.lengthCm = values.length;
  target.velumCm = Math.min(
    OPEN_VELUM_CM,
    CLOSED_VELUM_CM + values.nasal * (OPEN_VELUM_CM - CLOSED_VELUM_CM),
  );
  frication.level = values.frication;
  frication.place = values.fricationPlace;
  frication.centreHz = values.fricationCentre;
  frication.bandwidthHz = values.fricationWidth;
  return target;
}
