/** Periods that no schedule beats: from the cycles of the graph, and from the work that the processors must share. */
import type { Budget } from "../../math/budget.ts";
import { maxCycleRatio } from "../../math/cycle_ratio.ts";
import { bigLcm, bigSum, largest } from "../../math/integer.ts";
import { LinearProgram, type Term } from "../../math/linear_program.ts";
import { Rational } from "../../math/rational.ts";
import type { Firings } from "./firings.ts";
import { type Eligibility, leastTicks, type Pool } from "./pools.ts";

/**
 * Why no period is shorter. `"cycle"`: unlimited processors are no faster. `"load"`: the work does not fit in less
 * time. `"search"`: every schedule was ruled out.
 */
export type Proof = "cycle" | "load" | "search";

/**
 * Prices per tick of each processor, and of each actor that cannot overlap itself. Every firing costs at least its
 * cheapest price, and a period pays each price once, so the cost of an iteration over their sum bounds the period.
 */
export interface Prices {
  readonly processors: readonly bigint[];
  readonly actors: readonly bigint[];
}

/** A bound in ticks, and its reason. */
export interface Bound {
  readonly value: Rational;
  readonly proof: Proof;
  readonly prices?: Prices;
}

/** The higher of two bounds; the first if they are equal. */
export function higher(first: Bound, second: Bound): Bound {
  return second.value.gt(first.value) ? second : first;
}

/** The self-timed period when every firing takes its shortest time. */
export function cycleBound(firings: Firings, pools: readonly Pool[]): Bound {
  const { nodes, edges } = firings;
  const least = Array.from(firings.actor, (a, node) => leastTicks(pools, a, firings.firingOf(node)));
  const answer = maxCycleRatio({
    nodes,
    from: edges.map(({ from }) => from),
    to: edges.map(({ to }) => to),
    weight: edges.map(({ from, afterEnd }) => afterEnd ? least[from] : 0n),
    height: edges.map(({ laps }) => BigInt(laps)),
  }, { atLeast: Rational.ZERO });
  return { value: answer.kind === "ratio" ? answer.ratio : Rational.ZERO, proof: "cycle" };
}

function priced(
  setting: Eligibility,
  { counts }: Firings,
  pools: readonly Pool[],
  perPool: bigint[],
  actors: bigint[],
): Bound {
  const processors = setting.processors.map(() => 0n);
  pools.forEach((pool, c) => pool.processors.forEach((p) => processors[p] = perPool[c]));
  let cost = 0n;
  setting.graph.actors.forEach(({ time }, a) => {
    const usable = [...pools.keys()].filter((c) => pools[c].ticks[a]);
    const cheapest = time.map((_, phase) =>
      usable.map((c) => (perPool[c] + (actors[a] ?? 0n)) * pools[c].ticks[a]![phase]).reduce((x, y) => y < x ? y : x)
    );
    cost += bigSum(cheapest) * BigInt(counts[a] / time.length);
  });
  const paid = bigSum(processors) + bigSum(actors);
  return { value: paid > 0n ? Rational.of(cost, paid) : Rational.ZERO, proof: "load", prices: { processors, actors } };
}

/** The work of an iteration over all processors, and for each pool the work that only it can do. */
export function loadBound(setting: Eligibility, firings: Firings, pools: readonly Pool[]): Bound {
  const alone = pools.length > 1 && pools.length <= 64
    ? pools.map((pool) => pools.map((other) => BigInt(other === pool)))
    : [];
  return [pools.map(() => 1n), ...alone].map((prices) => priced(setting, firings, pools, prices, [])).reduce(higher);
}

/** The simplest fraction within a billionth of `value`, by continued fractions. */
function nearFraction(value: number): Rational {
  let [num, den, lastNum, lastDen, rest] = [1, 0, 0, 1, Math.max(0, value)];
  do {
    const whole = Math.floor(rest);
    [num, den, lastNum, lastDen] = [whole * num + lastNum, whole * den + lastDen, num, den];
    rest = 1 / (rest - whole);
  } while (Math.abs(num / den - Math.max(0, value)) > 1e-9);
  return Rational.of(num, den);
}

/** The best prices for unequal processors, by a linear program whose answer is then evaluated exactly. */
export function pricedLoadBound(setting: Eligibility, firings: Firings, pools: readonly Pool[], budget: Budget): Bound {
  const { actors } = setting.graph;
  const longest = largest(pools.flatMap(({ ticks }) => ticks.flatMap((phases) => phases?.map(Number) ?? [])), 1);
  const program = new LinearProgram();
  const perPool = pools.map(() => program.variable());
  const perActor = actors.map(({ concurrency }) => program.variable({ upper: concurrency === 1 ? Infinity : 0 }));
  const paid = perPool.map((price, c): Term => [price, pools[c].processors.length]);
  program.equal(paid.concat(perActor.map((price) => [price, 1])), 1);
  actors.forEach(({ time }, a) =>
    time.forEach((_, phase) => {
      const cost = program.variable({ cost: firings.counts[a] / time.length });
      pools.forEach(({ ticks }, c) => {
        const share = Number(ticks[a]?.[phase]) / longest;
        if (ticks[a]) program.atMost([[cost, 1], [perPool[c], -share], [perActor[a], -share]], 0);
      });
    })
  );
  const { values } = program.maximise(budget);
  if (!values) return { value: Rational.ZERO, proof: "cycle" };
  const top = largest([...perPool, ...perActor].map((price) => values[price]));
  const fractions = [perPool, perActor].map((prices) => prices.map((price) => nearFraction(values[price] / top)));
  const common = fractions.flat().reduce((multiple, { den }) => bigLcm(multiple, den), 1n);
  const [poolPrices, actorPrices] = fractions.map((prices) => prices.map((price) => price.mul(common).num));
  return priced(setting, firings, pools, poolPrices, actorPrices);
}
