// A recipe is all that shapes a strip's signal before its fader. An exported variation carries it in a tag.
import { everyEffect, mapEffects } from '../effects/nesting.ts';
import { WavedeskError } from '../errors.ts';
import * as z from 'zod/mini';
import type { Edit, NewEffect } from './edits/types.ts';
import { effectAsGiven } from './effect-slots.ts';
import { isBeforeFader, modulatorAsGiven, onlyMoving } from './modulators.ts';
import { findStrip, isTrack, stripById } from './queries.ts';
import { routingLoopIf } from './routing.ts';
import * as part from './schema.ts';
import type { EffectSlot, Session, Strip } from './types.ts';
import { fields, oneOf, validate } from './validation.ts';
import { shapesChain } from './variations.ts';

export const RECIPE_TAG = 'wavedesk_recipe';

const recipeFields = fields(
  {
    version: oneOf([1]),
    /** Of the automation's frames. */
    sampleRate: part.sampleRate,
    seed: part.seed,
    effects: part.effects,
    modulators: part.modulators,
    automation: part.automation,
    variedRanges: part.variedRanges,
  },
  { instrument: part.instrument },
);

type Recipe = z.infer<typeof recipeFields>;

function instrumentAsGiven(slot: EffectSlot): Recipe['instrument'] {
  const { id: _id, sidechain: _sidechain, branches: _branches, ...given } = effectAsGiven(slot);
  return given;
}

/** Files stay as the session names them, so make their paths absolute first. */
export function recipeText({ sampleRate }: Session, strip: Strip, seed: number): string {
  const isInChain = shapesChain(strip);
  const lanes = strip.automationMode === 'off' ? [] : strip.automation;
  const instrument = isTrack(strip) ? strip.instrument : null;
  const recipe: Recipe = {
    version: 1,
    sampleRate,
    seed,
    instrument: instrument ? instrumentAsGiven(instrument) : undefined,
    effects: strip.effects.map(effectAsGiven),
    modulators: onlyMoving(strip.modulators, isBeforeFader).map(modulatorAsGiven),
    automation: lanes.filter(({ param }) => isInChain(param)),
    variedRanges: strip.variedRanges.filter(({ param }) => isInChain(param)),
  };
  return JSON.stringify(recipe);
}

function parseRecipe(text: string): Recipe {
  try {
    return validate(recipeFields, JSON.parse(text), 'The recipe');
  } catch (cause) {
    const reason = cause instanceof WavedeskError ? cause.message : 'It is not JSON.';
    throw new WavedeskError(`Its recipe is damaged, or comes from a newer Wavedesk. ${reason}`, { cause });
  }
}

/** The edit that gives a strip the chain of a recipe, and what cannot be as it was. */
export function restoring(
  session: Session,
  stripId: string,
  text: string,
): { edit: Edit; warnings: string[] } {
  const { sampleRate, seed, instrument, effects, modulators, automation, variedRanges } = parseRecipe(text);
  const strip = stripById(session, stripId);
  if (instrument && !isTrack(strip))
    throw new WavedeskError(`It was made with an instrument, which ${strip.name} cannot hold. Use a track.`);
  const played: Edit[] = instrument ? [{ type: 'setInstrument', track: strip.id, instrument }] : [];
  const isLost = (key: string | null | undefined): key is string =>
    typeof key === 'string' && (!findStrip(session, key) || routingLoopIf(session, key, strip.id) !== null);
  const lost = [...everyEffect(effects), ...modulators].map(({ sidechain }) => sidechain).filter(isLost);
  const factor = session.sampleRate / sampleRate;
  const setChain: Edit = {
    type: 'setChain',
    strip: strip.id,
    effects: mapEffects(effects, (effect: NewEffect) =>
      isLost(effect.sidechain) ? { ...effect, sidechain: null } : effect,
    ),
    modulators: modulators.map((each) =>
      isLost(each.sidechain) ? { ...each, sidechain: null, bypass: true } : each,
    ),
    automation: automation.map(({ param, points = [] }) => ({
      param,
      points: points.map((point) => ({ ...point, at: Math.round(point.at * factor) })),
    })),
    variedRanges,
    withInstrument: instrument !== undefined,
  };
  return {
    edit: {
      type: 'batch',
      label: `Restore variation ${seed} on ${strip.name}`,
      edits: [...played, setChain],
    },
    warnings: [...new Set(lost)].map(
      (key) =>
        `The chain listened to "${key}", which ${strip.name} cannot do here. Its effects now hear their own input, and its followers are off.`,
    ),
  };
}
