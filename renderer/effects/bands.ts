import type { EffectDefinition } from '../../engine/effects/definition.ts';

/** The names of the parameters that one handle on a response curve moves. */
export interface Band {
  readonly frequency: string;
  readonly gainDb?: string;
  /** Q, or whatever else sharpens the response. */
  readonly sharpness?: string;
  readonly on?: string;
  /** The group of its controls, where an effect has several bands. */
  readonly group?: string;
}

export function bandsOf({ params }: EffectDefinition): Band[] {
  const { length } = Object.keys(params).filter((name) => /^band\d+On$/.test(name));
  if (length > 0) {
    return Array.from({ length }, (_, index) => {
      const band = `band${index + 1}`;
      const on = `${band}On`;
      return {
        frequency: `${band}Frequency`,
        gainDb: `${band}GainDb`,
        sharpness: `${band}Q`,
        on,
        group: params[on].group,
      };
    });
  }
  // An instrument's level is no part of its filter.
  if (params.cutoff && params.filter) return [{ frequency: 'cutoff', sharpness: 'resonance' }];
  const numberAmong = (...names: string[]): string | undefined =>
    names.find((name) => params[name]?.kind === 'number');
  const edges = Object.keys(params).filter((name) => /^frequency|Frequency$/.test(name) && numberAmong(name));
  return edges.map((frequency) => ({
    frequency,
    gainDb: numberAmong('gainDb'),
    sharpness: numberAmong('q', 'resonance', 'amount'),
  }));
}
