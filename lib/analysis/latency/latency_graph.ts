/** The latency graph of Ghamarian et al. (2007), and its form under a throughput constraint. */
import { LimitError } from "../../base/errors.ts";
import { nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { Actor, Channel, GraphModel } from "../../model/graph.ts";
import { toTime } from "../../model/time.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { requireIteration } from "../consistency/balance.ts";
import { PeriodEvaluator } from "../throughput/evaluator.ts";

/** The positions of the two actors between which latency is measured. */
export interface Ends {
  readonly from: number;
  readonly to: number;
}

/** A graph with two more actors, which take no time and fire once per iteration. All else keeps its position. */
export interface LatencyGraph extends Ends {
  readonly model: GraphModel;
  /** Each of its firings releases an iteration of `from`. */
  readonly src: number;
  /** Each of its firings marks that `to` has completed an iteration. */
  readonly dst: number;
  /** Firings per iteration. */
  readonly firings: readonly bigint[];
}

/** A channel to add, with one rate for all cyclic phases of each end. Initial phases do not use it. */
export interface PlainChannel {
  readonly from: number;
  readonly to: number;
  readonly produce?: number;
  readonly consume?: number;
  readonly tokens?: number;
}

/** The graph with further actors and channels after its own, renamed where a name is taken. */
export function extended(
  model: GraphModel,
  role: string,
  newActors: readonly Actor[],
  newChannels: readonly PlainChannel[],
): GraphModel {
  const [actorName, channelName] = [model.actors, model.channels].map((all) => nameSupply(all.map(({ name }) => name)));
  const actors = model.actors.concat(newActors.map((actor) => ({ ...actor, name: actorName(actor.name), role })));
  const added = newChannels.map(({ from, to, produce = 1, consume = 1, tokens = 0 }): Channel => ({
    name: channelName(`${actors[from].name}->${actors[to].name}`),
    from,
    to,
    produce: actors[from].time.map(() => produce),
    consume: actors[to].time.map(() => consume),
    tokens,
    ...actors[from].initialTime && { initialProduce: actors[from].initialTime.map(() => 0) },
    ...actors[to].initialTime && { initialConsume: actors[to].initialTime.map(() => 0) },
    role,
  }));
  return { ...model, actors, channels: model.channels.concat(added) };
}

/** Adds `src` and `dst` to a consistent graph. They fire `span` times in its iteration, which holds so many of theirs. */
export function latencyGraph(original: GraphModel, { from, to }: Ends, where: string, span = 1n): LatencyGraph {
  const { firings } = requireIteration(original, where);
  const [released, completed] = [from, to].map((a) => {
    if (firings[a] <= Number.MAX_SAFE_INTEGER) return Number(firings[a] / span);
    throw new LimitError(
      `${where}: actor ${show(original.actors[a].name)} fires over 2^53 times per iteration. Use larger tokens.`,
    );
  });
  const [src, dst] = [original.actors.length, original.actors.length + 1];
  const model = extended(original, "latency", [{ name: "src", time: [0] }, { name: "dst", time: [0] }], [
    { from: src, to: from, produce: released },
    { from: to, to: dst, consume: completed },
  ]);
  return { model, from, to, src, dst, firings: [...firings, span, span] };
}

/**
 * Adds an actor `tc` that holds `to` to the given period, or `undefined` if the budget ends first.
 *
 * The paper's Definition 10 gives the channel back to `to` one iteration of tokens, which can make the graph slower than
 * asked. Following its prose, the channel gets the fewest tokens that do not.
 */
export function constrained(graph: LatencyGraph, period: Rational, budget: Budget): GraphModel | undefined {
  const { to, firings } = graph;
  const tc = graph.model.actors.length;
  const pacer = { name: "tc", time: [toTime(period.div(firings[to]))], concurrency: 1 };
  const open = extended(graph.model, "throughput constraint", [pacer], [{ from: to, to: tc }]);
  const closed = (tokens: number) => extended(open, "throughput constraint", [], [{ from: tc, to, tokens }]);
  const best = new PeriodEvaluator(makeExplicit(open).model).evaluate(budget).period;
  if (!best) return undefined;
  // No number of tokens keeps a cycle that takes time from bounding the period, and a period of 0 constrains nothing.
  if (best.eq(Rational.ZERO)) return graph.model;
  const evaluator = new PeriodEvaluator(makeExplicit(closed(1)).model);
  const suffices = (tokens: number): boolean => {
    evaluator.setTokens(open.channels.length, tokens);
    return evaluator.evaluate(budget).period?.le(best) ?? false;
  };
  let [tooFew, enough] = [0, 1];
  for (; !suffices(enough); [tooFew, enough] = [enough, 2 * enough]) {
    if (budget.spent() || enough >= 2 ** 51) return undefined;
  }
  while (enough - tooFew > 1) {
    const middle = Math.floor((tooFew + enough) / 2);
    if (suffices(middle)) enough = middle;
    else tooFew = middle;
  }
  return closed(enough);
}
