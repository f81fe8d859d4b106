// Flattens a preset's two levels of zones into regions, each of which is one sample with all of its settings.
import { GENERATOR_COUNT, Gen, INSTRUMENT_ONLY, defaultGenerators } from './generators.ts';
import { DEFAULT_MODULATORS, type Modulator } from './modulators.ts';

export interface FontZone {
  /** Amounts by generator, as signed 16-bit numbers. */
  readonly generators: ReadonlyMap<number, number>;
  readonly modulators: readonly Modulator[];
}

export interface FlatZone {
  /** The lowest and the highest key, and then the same of the velocity. */
  readonly ranges: readonly number[];
  readonly sample: number;
  readonly generators: readonly number[];
  readonly modulators: readonly Modulator[];
}

/** Sound cards took 0.4 of a zone's attenuation, and fonts are made for that. */
const ATTENUATION_SHARE = 0.4;
const FULL_RANGE = 0x7f00;

const identityOf = ([source, generator, , amountSource]: Modulator): string =>
  `${source} ${generator} ${amountSource}`;

/** A later modulator takes the place of an earlier one with the same sources and destination. */
const lastOfEach = (modulators: readonly Modulator[]): Modulator[] => [
  ...new Map(modulators.map((modulator) => [identityOf(modulator), modulator])).values(),
];

/** The zones that have the generator `link`. A first zone without it holds what they have in common. */
function linkedZones(zones: readonly FontZone[], link: number): FontZone[] {
  const common = zones[0]?.generators.has(link) ? undefined : zones[0];
  return zones
    .filter(({ generators }) => generators.has(link))
    .map((zone) => ({
      generators: new Map([...(common?.generators ?? []), ...zone.generators]),
      modulators: lastOfEach([...(common?.modulators ?? []), ...zone.modulators]),
    }));
}

const linkOf = (zone: FontZone, link: number): number => (zone.generators.get(link) ?? 0) & 0xffff;

function sharedRange(outer: FontZone, inner: FontZone, generator: number): number[] {
  const ranges = [outer, inner].map(({ generators }) => generators.get(generator) ?? FULL_RANGE);
  return [
    Math.max(...ranges.map((range) => range & 0xff)),
    Math.min(...ranges.map((range) => (range >> 8) & 0xff)),
  ];
}

function combine(outer: FontZone, inner: FontZone): FlatZone {
  const generators = defaultGenerators().map((usual, number) => {
    const added = INSTRUMENT_ONLY.has(number) ? 0 : (outer.generators.get(number) ?? 0);
    return (inner.generators.get(number) ?? usual) + added;
  });
  generators[Gen.attenuation] *= ATTENUATION_SHARE;
  const modulators = [...lastOfEach([...DEFAULT_MODULATORS, ...inner.modulators]), ...outer.modulators];
  return {
    ranges: [Gen.keyRange, Gen.velocityRange].flatMap((range) => sharedRange(outer, inner, range)),
    sample: linkOf(inner, Gen.sample),
    generators,
    modulators: modulators.filter(([, generator, amount]) => amount !== 0 && generator < GENERATOR_COUNT),
  };
}

export function* flatZonesOf(
  preset: readonly FontZone[],
  zonesOfInstrument: (index: number) => readonly FontZone[],
): Generator<FlatZone> {
  for (const outer of linkedZones(preset, Gen.instrument)) {
    for (const inner of linkedZones(zonesOfInstrument(linkOf(outer, Gen.instrument)), Gen.sample)) {
      const zone = combine(outer, inner);
      if (zone.ranges[0] <= zone.ranges[1] && zone.ranges[2] <= zone.ranges[3]) yield zone;
    }
  }
}
