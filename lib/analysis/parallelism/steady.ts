/** The periodic phase of the self-timed execution, for a graph that is first given finite buffers. */
import { LimitError } from "../../base/errors.ts";
import { nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { strongComponents, weakComponents } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { isSwitchedOff, topology } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { requireIteration } from "../consistency/balance.ts";
import { simulate } from "../simulation/simulate.ts";
import { throughput } from "../throughput/throughput.ts";

/** A channel on which each actor moves one iteration of the other's worth of tokens per iteration of its own. */
function tie({ actors }: GraphModel, from: number, to: number, cycles: readonly bigint[], name: string): Channel {
  const end = (actor: number, rate: bigint) => actors[actor].time.map((_, phase) => phase === 0 ? Number(rate) : 0);
  const [initialProduce, initialConsume] = [from, to].map((actor) => actors[actor].initialTime?.map(() => 0));
  const rates = { produce: end(from, cycles[to]), consume: end(to, cycles[from]) };
  return {
    name,
    from,
    to,
    ...rates,
    tokens: 0,
    role: "order",
    ...initialProduce && { initialProduce },
    ...initialConsume && { initialConsume },
  };
}

/** The graph with its unconnected parts joined, and the channels that join strongly connected parts. */
function joined(model: GraphModel, cycles: readonly bigint[]) {
  const active = (graph: GraphModel) =>
    topology({ ...graph, channels: graph.channels.filter((c) => !isSwitchedOff(c)) });
  const [fresh, leaders] = [nameSupply(model.channels.map(({ name }) => name)), new Map<number, number>()];
  weakComponents(active(model)).component.forEach((part, a) => leaders.has(part) || leaders.set(part, a));
  const channels = model.channels.concat(
    [...leaders.values()].slice(1).map((a) => tie(model, 0, a, cycles, fresh("tie"))),
  );
  const { component } = strongComponents(active(makeExplicit(model).model));
  return { channels, crosses: (c: Channel) => component[c.from] !== component[c.to] && !isSwitchedOff(c) };
}

/**
 * The graph made strongly connected at no cost in period. Each channel between strongly connected parts gets room for
 * its initial tokens and 1, 2, 4 or more iterations, and unconnected parts are tied likewise. A graph that is strongly
 * connected, deadlocks or has period 0 comes back as it is.
 */
export function rateOptimal(model: GraphModel, where: string, budget: Budget): GraphModel {
  const { cycles } = requireIteration(model, where);
  const { channels, crosses } = joined(model, cycles);
  const period = channels.some(crosses) ? throughput(model, {}, budget).period : undefined;
  if (!period?.gt(0)) return model;
  for (let laps = 1;; laps *= 2) {
    const bounded = channels.map((channel) => {
      if (!crosses(channel)) return channel;
      const capacity = channel.tokens + laps * Number(cycles[channel.from]) * sum(channel.produce);
      if (Number.isSafeInteger(capacity)) return { ...channel, capacity };
      throw new LimitError(
        `${where}: channel ${show(channel.name)} needs room for over 2^53 tokens. Use larger tokens.`,
      );
    });
    const trial = { ...model, channels: bounded };
    if (throughput(trial, {}, budget).period?.le(period) || budget.spent()) return trial;
  }
}

/** The most firings that take time and run at once, from the start of the self-timed execution on. */
export function selfTimedPeak(model: GraphModel, where: string, budget: Budget) {
  const bounded = rateOptimal(model, where, budget);
  const { periodicPhase: phase } = simulate(bounded, {}, budget);
  const run = phase && simulate(bounded, { until: phase.start.add(phase.duration.mul(2)) }, budget);
  if (!run?.complete) return undefined;
  const [starts, ends] = [run.trace.starts, run.trace.ends].map((times) =>
    times.flatMap((own) => [...own]).sort((x, y) => x < y ? -1 : x > y ? 1 : 0)
  );
  let [processors, ended] = [1, 0];
  starts.forEach((time, started) => {
    while (ended < ends.length && ends[ended] <= time) ended++;
    processors = Math.max(processors, started + 1 - ended);
  });
  return { processors, buffered: bounded !== model };
}
