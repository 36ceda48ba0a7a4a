/** Checks about time: starts, periods, latency and max-plus algebra. Each takes the student's answer last. */
import { type Graph, type Mapping, mapping, type MaxPlusMatrix, type Platform, Rational } from "../../../mod.ts";
import { aCount, aNumber, aText, grade, hint, hintIf, listOf, namesOf, oneEach, type Verdict } from "./verdict.ts";

/** When `actor` first starts in the self-timed execution. */
export function firstStart(g: Graph, actor: string, answer: unknown): Verdict {
  return grade(answer, aNumber, (time) => {
    const first = g.simulate({ iterations: 1 }).firings.find((firing) => firing.actor === actor);
    if (!first) return hint(`${actor} never fires in this graph.`);
    if (time.eq(first.start)) return "Its last missing token arrives just then.";
    hintIf(time.eq(first.end), `That is when ${actor} first ends.`);
    hintIf(
      time.gt(first.start),
      `${actor} starts earlier. It needs tokens for one firing only, and actors run side by side.`,
    );
    return hint(
      "Too early. Count the firings that must come first, and remember that tokens appear when a firing ends.",
    );
  });
}

/** The period of a graph or a mapping. */
export function period(design: Graph | Mapping, answer: unknown): Verdict {
  return grade(answer, aNumber, (given) => {
    const { period, throughput, criticalCycle, finding } = design.throughput();
    if (!period) return hint(finding);
    if (given.eq(period)) return finding;
    hintIf(
      throughput?.eq(given) ?? false,
      "That is the throughput. The period is its inverse, the time per iteration.",
    );
    hintIf(
      criticalCycle?.time.eq(given) ?? false,
      "That is the time round the critical cycle. How many iterations does one round advance?",
    );
    hintIf(
      given.gt(period),
      "It is faster than that. Iterations overlap, so only the slowest cycle counts, not all the work.",
    );
    const kinds = new Set(criticalCycle?.links.map(({ kind }) => kind));
    hintIf(
      "graph" in design,
      "It is slower than that. Add up each processor's work, then look for where it must wait.",
    );
    hintIf(
      kinds.has("space"),
      "It is slower than that. A producer waits for space, which is freed when its consumer ends.",
    );
    return hint("It is slower than that. Divide time by tokens for every cycle, and take the largest.");
  });
}

/** The fewest initial tokens on `channel` that give at most the period `target`. */
export function tokensForPeriod(g: Graph, channel: string, target: number, answer: unknown): Verdict {
  return grade(answer, aCount, (tokens) => {
    const periodWith = (count: number) => g.withTokens({ [channel]: count }).throughput().period;
    const reached = periodWith(tokens);
    hintIf(!reached, "That deadlocks: a cycle needs tokens to turn at all.");
    hintIf(
      reached!.gt(target),
      `That gives period ${reached}. The cycle's time divided by its tokens must be at most ${target}.`,
    );
    hintIf(
      tokens > 0 && (periodWith(tokens - 1)?.le(target) ?? false),
      `That gives period ${reached}, but fewer will do.`,
    );
    return `That gives period ${reached}, and no smaller number is fast enough.`;
  });
}

/** The max-plus product of a matrix and a vector. */
export function product(matrix: MaxPlusMatrix, vector: readonly number[], answer: unknown): Verdict {
  return grade(answer, listOf(aNumber, "a list of numbers, such as [1, 2, 3]"), (given) => {
    const expected = matrix.apply(vector);
    hintIf(given.length !== expected.length, `The result has an entry per row, so ${expected.length} in all.`);
    matrix.entries.forEach((row, i) => {
      const terms = row.map((entry, j) => `${entry ?? "−∞"} + ${vector[j]}`).join(", ");
      hintIf(!expected[i]?.eq(given[i]), `Entry ${i + 1} is off. It is the largest of ${terms}.`);
    });
    return "These are the times at which the tokens are back after one more iteration.";
  });
}

/** The minimal latency between two actors. */
export function latency(g: Graph, ends: { from: string; to: string }, answer: unknown): Verdict {
  return grade(answer, aNumber, (given) => {
    const { latency, singleProcessor, finding } = g.latency(ends);
    if (!latency) return hint(finding);
    if (given.eq(latency)) return finding;
    hintIf(
      given.eq(singleProcessor!),
      "That is the latency on one processor. Here parallel branches run side by side.",
    );
    hintIf(
      g.throughput().period?.eq(given) ?? false,
      "That is the period: how often results come, not how long one takes.",
    );
    return hint(`Follow the longest chain from the start of ${ends.from} to the end of ${ends.to}, both included.`);
  });
}

/** The larger of the mean load and the heaviest actor's load, where each actor stays on one processor. */
export function loadBound(g: Graph, processors: number, answer: unknown): Verdict {
  return grade(answer, aNumber, (given) => {
    const { cycles, finding } = g.consistency();
    if (!cycles) return hint(finding);
    const loads = g.model.actors.map(({ name, time }) => Rational.sum(time).mul(cycles[name]));
    const [mean, heaviest] = [Rational.sum(loads).div(processors), loads.reduce(Rational.max, Rational.ZERO)];
    if (given.eq(Rational.max(mean, heaviest))) {
      return `The mean load is ${mean}, and the heaviest actor takes ${heaviest}.`;
    }
    hintIf(
      Math.abs(Number(given.sub(mean))) < 0.05,
      "That is the mean load, but an actor cannot be split. Which is the heaviest?",
    );
    return hint(`Work out both terms: all the work of an iteration over ${processors}, and the heaviest actor's work.`);
  });
}

/** An order per processor that reaches the optimal period. */
export function bestOrders(g: Graph, chip: Platform, answer: unknown): Verdict {
  const processors = chip.parts.filter(({ kind }) => kind === "processor");
  return grade(answer, oneEach(namesOf(processors), aText), (orders) => {
    const design = Object.entries(orders).reduce((so, [name, order]) => so.order(name, order), mapping(g, chip));
    const { period, loads, finding } = design.throughput();
    if (!period) return hint(`${finding} No actor may come before the one whose tokens it waits for.`);
    if (period.le(mapping(g, chip).optimalSchedule().period ?? 0)) return `Period ${period} is the best possible.`;
    const busiest = Object.keys(loads).find((name) => loads[name].eq(period));
    hintIf(
      busiest !== undefined,
      `That gives period ${period}, because ${busiest} is never idle. Share the work more evenly.`,
    );
    return hint(`That gives period ${period}, although every processor is idle at times. Try other orders or groups.`);
  });
}
