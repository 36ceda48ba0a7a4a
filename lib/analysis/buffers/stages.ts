/** Compositions of rounded linear maps, kept short. They say how far a dependency travels at given levels. */
import { gcd } from "../../math/integer.ts";

/** The map from k to floor((gain k + offset + the sum of weight times level over `terms`) / divisor). */
export interface Stage {
  gain: number;
  divisor: number;
  offset: number;
  /** Positive weights by buffer. Absent if there are none. */
  terms?: Map<number, number>;
}

/** Below this, sums of two values and their rounded quotients are exact in doubles. */
export const EXACT = 2 ** 51;

/** Divides out what all factors share, which does not change the map. */
function reduce(stage: Stage): void {
  let common = stage.gain === 1 || stage.divisor === 1 ? 1 : gcd(stage.gain, stage.divisor);
  if (common > 1) stage.terms?.forEach((weight) => common = gcd(common, weight));
  if (common === 1) return;
  stage.gain /= common;
  stage.divisor /= common;
  stage.offset = Math.floor(stage.offset / common);
  stage.terms?.forEach((weight, b, terms) => terms.set(b, weight / common));
}

function isExact({ gain, divisor, offset, terms }: Stage): boolean {
  if (gain >= EXACT || divisor >= EXACT || Math.abs(offset) >= EXACT) return false;
  for (const weight of terms?.values() ?? []) if (weight >= EXACT) return false;
  return true;
}

/** Makes `first` do the work of both, which is possible if it does not round or `second` does not scale. */
function merge(first: Stage, second: Stage): boolean {
  const { gain } = second;
  const { divisor } = first;
  const exact = Math.abs(first.offset * gain) < EXACT && Math.abs(second.offset * divisor) < EXACT;
  if (gain !== 1) first.terms?.forEach((weight, b, terms) => terms.set(b, weight * gain));
  second.terms?.forEach((weight, b) =>
    (first.terms ??= new Map()).set(b, (first.terms.get(b) ?? 0) + weight * divisor)
  );
  first.gain *= gain;
  first.offset = first.offset * gain + second.offset * divisor;
  first.divisor *= second.divisor;
  return exact && ((gain === 1 && divisor === 1 && !second.terms) || isExact(first));
}

/** Appends `stage`, which it takes over, to a composition. False if the numbers outgrow exact doubles. */
export function append(stages: Stage[], stage: Stage): boolean {
  if (!isExact(stage)) return false;
  for (reduce(stage); stages.length > 0 && (stage.gain === 1 || stages[stages.length - 1].divisor === 1);) {
    const first = stages.pop()!;
    if (!merge(first, stage)) return false;
    reduce(stage = first);
  }
  stages.push(stage);
  return true;
}

/** The least shift of the input that passes every stage without rounding. */
export function shiftPeriod(stages: readonly Stage[]): number {
  let [period, shift] = [1, 1];
  for (const { gain, divisor } of stages) {
    const common = gcd(gain, divisor);
    const shared = gcd(shift, divisor / common);
    period *= divisor / common / shared;
    shift = shift / shared * (gain / common);
    if (shift >= EXACT || period >= EXACT) return Infinity;
  }
  return period;
}
