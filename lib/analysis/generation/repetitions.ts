/** Draws the repetition vector, from which all rates follow. */
import { UsageError } from "../../base/errors.ts";
import { gcd, sum } from "../../math/integer.ts";
import type { Random } from "../../math/random.ts";
import type { Recipe } from "./options.ts";

const DEFAULT_MEAN = 5;
/** A normalised rate is the least common multiple of all counts over one of them, and that of 1 to 30 has 42 bits. */
const MOST_WHEN_NORMALISED = 30;

/** The sum of the counts, and the most for one actor. Counts up to the ratio of the extreme rates suit any channel. */
function targets(
  { actors, rates, normalised, meanRepetitions, repetitionSum }: Recipe,
): { total: number; most: number } {
  const spread = rates ? Math.floor(rates[1] / rates[0]) : Infinity;
  const mean = meanRepetitions ?? Math.min(DEFAULT_MEAN, (1 + spread) / 2);
  const total = repetitionSum ?? (actors === 1 ? 1 : Math.round(actors * mean));
  return { total, most: normalised && 2 * total <= actors * MOST_WHEN_NORMALISED ? MOST_WHEN_NORMALISED : spread };
}

/** Counts with the requested sum and no common divisor, whose shares of that sum are exponentially distributed. */
export function drawRepetitions(recipe: Recipe, random: Random): number[] {
  const { actors, rates } = recipe;
  const { total, most } = targets(recipe);
  const impossible = (): never => {
    throw new UsageError(
      actors === 1
        ? "generate(): a lone actor fires once per iteration. Drop repetitionSum, or add actors."
        : `generate(): rates from ${
          rates?.join(" to ")
        } allow at most ${most} repetitions per actor, which is too few ` +
          `for a sum of ${total} over ${actors} actors. Widen rates, or ask for fewer repetitions.`,
    );
  };
  if (total > actors * most) impossible();
  const shares = Array.from({ length: actors }, () => -Math.log(1 - random.next()));
  const perShare = (total - actors) / sum(shares);
  const counts = shares.map((share) => Math.min(most, 1 + Math.floor(share * perShare)));
  for (let left = total - sum(counts); left > 0;) {
    const portion = Math.ceil(left / actors);
    for (const actor of random.shuffled([...counts.keys()])) {
      const more = Math.min(portion, left, most - counts[actor]);
      counts[actor] += more;
      left -= more;
    }
  }
  // With a common divisor, the graph's real repetition vector would be smaller than the one drawn.
  const smallest = counts.reduce((best, count, actor) => count < counts[best] ? actor : best, 0);
  while (counts.reduce(gcd) > 1) {
    const other = counts.findIndex((count, actor) => actor !== smallest && count < most);
    if (other < 0) impossible();
    counts[smallest]--;
    counts[other]++;
  }
  return counts;
}
