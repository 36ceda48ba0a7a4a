/** Checks a consistency verdict by substitution, without solving anything. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { weakComponents } from "../../math/digraph.ts";
import { bigGcd, bigSum, sum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { channelFinder, isSwitchedOff, topology } from "../../model/graph_queries.ts";
import { balance } from "./balance.ts";
import type { ConsistencyData, RateConflict } from "./consistency.ts";

/** Throws unless the channels of `conflict` form a cycle whose rates do not multiply to 1. */
export function verifyConflict(model: GraphModel, conflict: RateConflict): void {
  const find = channelFinder(model, "verify()");
  const walk = conflict.steps.map(({ channel, forward }) => {
    const { from, to, produce, consume } = model.channels[find(channel)];
    const [p, c] = [BigInt(sum(produce)), BigInt(sum(consume))];
    return forward ? { from, to, up: p, down: c } : { from: to, to: from, up: c, down: p };
  });
  confirm(walk.every((step, i) => step.to === walk[(i + 1) % walk.length].from), "the channels form no cycle.");
  const up = walk.reduce((product, step) => product * step.up, 1n);
  const down = walk.reduce((product, step) => product * step.down, 1n);
  confirm(up !== down, "the rates of the cycle do balance.");
  confirm(up * conflict.gain.den === down * conflict.gain.num, `the cycle's gain is not ${conflict.gain}.`);
}

/** Throws unless these positive cycles of phases per actor are the least that balance every channel. */
function verifyCycles(model: GraphModel, counts: readonly bigint[]): void {
  for (const { name, from, to, produce, consume } of model.channels) {
    const balanced = counts[from] * BigInt(sum(produce)) === counts[to] * BigInt(sum(consume));
    confirm(balanced, () => `channel ${show(name)} does not balance.`);
  }
  const parts = weakComponents(topology({ ...model, channels: model.channels.filter((c) => !isSwitchedOff(c)) }));
  const divisors = new Array<bigint>(parts.count).fill(0n);
  counts.forEach((count, a) => divisors[parts.component[a]] = bigGcd(divisors[parts.component[a]], count));
  confirm(divisors.every((divisor) => divisor === 1n), "a smaller repetition vector exists.");
}

/** The cycles of phases per iteration, which the solver proposes and substitution confirms. Throws if there are none. */
export function provenCycles(model: GraphModel): readonly bigint[] {
  const solved = balance(model);
  confirm("iteration" in solved, "the graph is inconsistent.");
  const { cycles } = solved.iteration;
  confirm(cycles.length === model.actors.length && cycles.every((count) => count > 0n), "an actor never fires.");
  verifyCycles(model, cycles);
  return cycles;
}

/** Throws unless the repetitions are the least that balance every channel, or the conflict is real. */
export function verifyConsistency(model: GraphModel, data: ConsistencyData): void {
  const { repetitions, cycles, conflict } = data;
  if (!data.consistent) {
    confirm(conflict !== null, "an inconsistent graph needs a conflicting cycle.");
    return verifyConflict(model, conflict);
  }
  confirm(repetitions !== null && cycles !== null, "a consistent graph needs a repetition vector.");
  const counts = model.actors.map(({ name, time }) => {
    const count = BigInt(cycles[name] ?? 0);
    confirm(count > 0n, () => `actor ${show(name)} never fires.`);
    confirm(BigInt(repetitions[name]) === count * BigInt(time.length), () => `${show(name)} ends within a cycle.`);
    return count;
  });
  verifyCycles(model, counts);
  confirm(bigSum(Object.values(repetitions).map(BigInt)) === BigInt(data.repetitionSum ?? -1), "the sum is wrong.");
}
