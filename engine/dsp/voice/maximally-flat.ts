import { checkRange } from '../filters/checks.ts';

/**
 * Kaiser's linear-phase low-pass with no ripple in either band. `centre` is the middle of the transition and
 * `width` its extent from 95% to 5%, in cycles a sample. End taps smaller than `smallestTap` are dropped.
 */
export function designMaximallyFlatFir(centre: number, width: number, smallestTap = 1e-8): Float64Array {
  checkRange('centre', centre, 0.02, 0.48);
  checkRange('width', width, 0.02, Math.min(2 * centre, 1 - 2 * centre));
  const { stopOrder, passOrder } = splitOrder(
    Math.cos(Math.PI * centre) ** 2,
    Math.ceil(1 / (4 * width * width)),
  );
  const half = stopOrder + passOrder - 1;
  const length = 2 * half + 1;
  const gains = Float64Array.from({ length: half + 1 }, (_, bin) => {
    const x = Math.sin((Math.PI * bin) / length) ** 2;
    let sum = 0;
    for (let power = 0, logTerm = stopOrder * Math.log1p(-x); power < passOrder; power++) {
      sum += Math.exp(logTerm);
      logTerm += Math.log((x * (stopOrder + power)) / (power + 1));
    }
    return sum;
  });
  const taps = Float64Array.from({ length }, (_, tap) => {
    const turn = (2 * Math.PI * (tap - half)) / length;
    return (
      gains.reduce((sum, gain, bin) => sum + (bin === 0 ? 1 : 2) * gain * Math.cos(turn * bin), 0) / length
    );
  });
  const dropped = taps.findIndex((tap, index) => index === half || Math.abs(tap) >= smallestTap);
  return taps.slice(dropped, length - dropped);
}

/** Shares the flatness between the bands, in the fraction nearest to `share` with up to twice the least order. */
function splitOrder(share: number, leastOrder: number): { stopOrder: number; passOrder: number } {
  const stopOrderOf = (order: number): number => Math.min(order - 1, Math.max(1, Math.round(share * order)));
  const errorOf = (order: number): number => Math.abs(stopOrderOf(order) / order - share);
  let best = Math.max(2, leastOrder);
  for (let order = best + 1; order <= 2 * leastOrder; order++)
    if (errorOf(order) < errorOf(best)) best = order;
  return { stopOrder: stopOrderOf(best), passOrder: best - stopOrderOf(best) };
}
