import type { Method, ParamsOf, ResultOf } from './api.ts';

/** A request whose result is null need return nothing. */
type Outcome<Name extends Method> = ResultOf<Name> extends null ? unknown : ResultOf<Name>;

export type Handlers<Names extends Method = Method> = {
  [Name in Names]: (params: ParamsOf<Name>) => Outcome<Name> | Promise<Outcome<Name>>;
};
