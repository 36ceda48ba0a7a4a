/** The schemes that run in stages, each of which waits until the one before it is over. */
import type { Budget } from "../../math/budget.ts";
import { bigSum } from "../../math/integer.ts";
import { Random } from "../../math/random.ts";
import { Rational } from "../../math/rational.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import { foldNames } from "../../model/order.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import { toTicks } from "../../model/time.ts";
import { type FiringDag, firingDag } from "../scheduling/firing_dag.ts";
import { listSchedule } from "../scheduling/list_scheduler.ts";
import { execute, makespan, type Trace, traceCapacity } from "../simulation/trace.ts";
import { advanced } from "./counts.ts";
import type { Hold } from "./hold.ts";

/** The beginning of an endless execution of a latency graph, long enough to hold its worst latency. */
export interface Run {
  readonly trace: Trace;
  readonly period: Rational;
  /** The static order, if it runs on one processor. */
  readonly order?: string;
  /** Set if the source runs ever further ahead of the destination. */
  readonly unbounded?: boolean;
  /** Set if a limit ended the search for a better run. */
  readonly cutShort?: boolean;
}

/** The releases that a run shows at least. */
export const ROUNDS = 3;

/** The most firings that a staged run may have, since their times are `bigint`s. */
const MOST_FIRINGS = 2_000_000;

type Tally = readonly bigint[];

/** The firings at the end of the prologue, of the first completion, and of the first round. */
function milestones({ held, needed, firings, counter }: Hold): [Tally, Tally, Tally] {
  // Actors that do not depend on the source could run for ever. They stop once they are a round ahead.
  const ahead = counter.needed(held.map((count, a) => count === undefined ? 0n : count + firings[a]));
  const prologue = held.map((count, a) => count ?? ahead[a]);
  return [prologue, needed.map((count, a) => count ?? prologue[a]), prologue.map((count, a) => count + firings[a])];
}

function fits(hold: Hold, prologue: Tally, rounds: bigint, budget: Budget): boolean {
  const total = bigSum(prologue) + rounds * bigSum(hold.firings);
  return total <= Math.min(MOST_FIRINGS, traceCapacity(budget)) && !budget.spent();
}

/** The stages one after the other, the first once and the others `rounds` times. */
function repeated([first, ...loop]: readonly Trace[], rounds: number): Run {
  const { scale } = first;
  const [starts, ends] = [first.starts.map((): bigint[] => []), first.starts.map((): bigint[] => [])];
  let now = 0n;
  for (const stage of [first, ...Array.from({ length: rounds }, () => loop).flat()]) {
    stage.starts.forEach((own, a) => {
      for (let n = 0; n < own.length; n++) {
        starts[a].push(now + BigInt(own[n]));
        ends[a].push(now + BigInt(stage.ends[a][n]));
      }
    });
    now += makespan(stage).mul(scale).num;
  }
  return { trace: { scale, starts, ends }, period: Rational.sum(loop.map(makespan)) };
}

/** Self-timed stages. With `neededFirst` that is the paper's Definition 5, and without it Definition 8. */
export function parallelStages(hold: Hold, neededFirst: boolean, budget: Budget): Run | undefined {
  const [prologue, completion, round] = milestones(hold);
  if (!fits(hold, prologue, BigInt(ROUNDS), budget)) return undefined;
  const marks = [prologue.map(() => 0n), prologue, ...neededFirst ? [completion] : [], round];
  const stages = marks.slice(1).map((until, i) =>
    execute(advanced(hold.explicit, marks[i]).model, until.map((count, a) => Number(count - marks[i][a])), budget)
  );
  return stages.every(({ complete }) => complete) ? repeated(stages.map(({ trace }) => trace), ROUNDS) : undefined;
}

/** The actors of the nodes of `dag` in an order that respects it. */
function sequence(dag: FiringDag, priority: ArrayLike<number>): number[] {
  const { sequences } = listSchedule({ dag, processors: 1, time: () => 1, priority })!;
  return sequences[0].map((node) => dag.actor[node]);
}

/** The actors of `order` back to back, after `skipped` firings. */
function backToBack({ explicit }: Hold, order: readonly number[], skipped: Tally): Trace {
  const [{ actors }, scale] = [explicit, graphTickScale(explicit)];
  const [starts, ends] = [actors.map((): bigint[] => []), actors.map((): bigint[] => [])];
  let now = 0n;
  for (const a of order) {
    const { time } = actors[a];
    const phase = (Number(skipped[a]) + starts[a].length) % time.length;
    starts[a].push(now);
    ends[a].push(now += toTicks(time[phase], scale));
  }
  return { scale, starts, ends };
}

function orderText({ model, src }: Hold, prefix: readonly number[], loop: readonly number[]): string {
  const terms = (order: readonly number[]) => foldNames(order.filter((a) => a < src).map((a) => model.actors[a].name));
  return formatOrder({ prefix: terms(prefix), loop: terms(loop) });
}

/** The four phases on one processor, which is never idle. */
export function serialStages(hold: Hold, budget: Budget): Run | undefined {
  const marks = [hold.firings.map(() => 0n), ...milestones(hold)];
  if (!fits(hold, marks[1], BigInt(ROUNDS), budget)) return undefined;
  const orders = marks.slice(1).map((until, i) => {
    const dag = firingDag(hold.explicit, until.map((count, a) => count - marks[i][a]), "latencySchedule()", marks[i]);
    return sequence(dag, new Float64Array(dag.nodes));
  });
  const run = repeated(orders.map((order, i) => backToBack(hold, order, marks[i])), ROUNDS);
  return { ...run, order: orderText(hold, orders[0], orders[1].concat(orders[2])) };
}

/** The best of `tries` random orders of one iteration from the initial state, with `src` and `dst` placed at best. */
export function randomOrders(hold: Hold, tries: number, seed: number, budget: Budget): Run | undefined {
  const { src, dst, from, to, firings } = hold;
  const [none, rounds] = [firings.map(() => 0n), hold.held[dst]! + BigInt(ROUNDS)];
  if (!fits(hold, none, rounds, budget)) return undefined;
  const [dag, random] = [firingDag(hold.explicit, firings, "latencySchedule()"), new Random(seed)];
  const attempt = () => {
    const order = sequence(dag, Float64Array.from(dag.actor, () => random.next())).filter((a) => a < src);
    order.splice(order.indexOf(from), 0, src);
    order.splice(order.lastIndexOf(to) + 1, 0, dst);
    const trace = backToBack(hold, order, none);
    return { order, trace, delay: BigInt(trace.ends[dst][0]) - BigInt(trace.ends[src][0]) };
  };
  let [best, tried] = [attempt(), 1];
  for (; tried < tries && !budget.spent(); tried++) {
    const next = attempt();
    if (next.delay < best.delay) best = next;
  }
  const run = repeated([backToBack(hold, [], none), best.trace], Number(rounds));
  return { ...run, order: orderText(hold, [], best.order), cutShort: tried < tries };
}
