// Effects nest in the branches of containers. These walk such a tree, in a file, a session or a plan alike.

export interface Nesting<Effect> {
  readonly branches?: readonly { readonly effects?: readonly Effect[] }[];
}

/** Each effect of a chain, followed by those that it holds. */
export function everyEffect<Effect extends Nesting<Effect>>(chain: readonly Effect[]): readonly Effect[] {
  if (!chain.some(({ branches }) => branches)) return chain;
  return chain.flatMap((effect) => [
    effect,
    ...(effect.branches ?? []).flatMap(({ effects = [] }) => everyEffect(effects)),
  ]);
}

/** The tree with each effect changed, the inner ones first, or left out for null. What stays the same is shared. */
export function mapEffects<Effect extends Nesting<Effect>, Chain extends readonly Effect[]>(
  chain: Chain & readonly Effect[],
  change: (effect: Effect) => Effect | null,
): Chain | Effect[] {
  const changed = chain.flatMap((effect) => {
    const branches = effect.branches?.map((branch) => {
      const effects = branch.effects && mapEffects(branch.effects, change);
      return effects === branch.effects ? branch : { ...branch, effects };
    });
    const isSame = (branches ?? []).every((branch, index) => branch === effect.branches?.[index]);
    return change(isSame ? effect : { ...effect, branches }) ?? [];
  });
  const isSame = changed.length === chain.length && changed.every((effect, index) => effect === chain[index]);
  return isSame ? chain : changed;
}

/** How many containers lie within each other. */
export function depthOf<Effect extends Nesting<Effect>>(chain: readonly Effect[]): number {
  const inner = chain.flatMap(({ branches = [] }) =>
    branches.map(({ effects = [] }) => 1 + depthOf(effects)),
  );
  return Math.max(0, ...inner);
}

/** The strips that key any effect of the tree. */
export function keysOf<Effect extends Nesting<Effect> & { readonly sidechain: string | null }>(
  chain: readonly Effect[],
): string[] {
  return everyEffect(chain).flatMap(({ sidechain }) => sidechain ?? []);
}
