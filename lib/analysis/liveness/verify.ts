/** Checks a liveness verdict: a deadlock by substitution, and liveness by its weights or by firing the actors again. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { strongComponents } from "../../math/digraph.ts";
import { bigGcd } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { provenCycles, verifyConflict } from "../consistency/verify.ts";
import { type DependencyCycle, type LinkWeight, liveness, type LivenessData, type StarvedLink } from "./liveness.ts";
import type { Remedy } from "./remedy.ts";
import { type Arc, arcFinder, arcsOf, lack } from "./verify_arcs.ts";

/** Throws unless no actor of the cycle can be the first to pass its number of firings. */
export function verifyStarvation(model: GraphModel, { links }: DependencyCycle<StarvedLink>): void {
  const find = arcFinder(arcsOf(model));
  confirm(links.length > 0, "the starved cycle is empty.");
  links.forEach((link, i) => {
    const before = links.at(i - 1)!;
    const [arc, earlier] = [find(link), find(before)];
    confirm(arc !== undefined && earlier !== undefined, "the starved cycle names a dependency that does not exist.");
    const closed = earlier.target.actor === arc.source.actor;
    // Without a cycle, an actor starves only on a channel that the producer's cyclic phases never fill.
    confirm(closed || (links.length === 1 && arc.source.total === 0n), "the starved channels form no cycle.");
    const missing = lack(arc, BigInt(closed ? before.fired : arc.source.initial), BigInt(link.fired));
    confirm(link.fired >= 0 && missing > 0n, () => `channel ${show(link.channel)} does not block ${show(link.to)}.`);
    confirm(
      missing === BigInt(link.missing),
      () => `channel ${show(link.channel)} lacks ${missing}, not ${link.missing}.`,
    );
  });
}

/** Throws unless, in every phase of every actor, each input weighs less than each output. No cycle can then block. */
function verifyWeights(arcs: readonly Arc[], weights: ReadonlyMap<Arc, LinkWeight>): void {
  const outputs = Map.groupBy(arcs, (arc) => arc.source.actor);
  for (const [actor, inputs] of Map.groupBy(arcs, (arc) => arc.target.actor)) {
    const heaviest: bigint[] = [];
    const rates = new Set<bigint>();
    for (const arc of inputs) {
      const [multiplier, potential] = [BigInt(weights.get(arc)!.multiplier), BigInt(weights.get(arc)!.potential)];
      const step = [...arc.source.rates, ...arc.target.rates, ...arc.thresholds].reduce(bigGcd, 0n);
      confirm(multiplier > 0n && arc.target.total > 0n, () => `channel ${show(arc.channel)} is not normalised.`);
      rates.add(multiplier * arc.target.total);
      arc.thresholds.forEach((_, k) => {
        const weight = potential + multiplier * (lack(arc, 0n, BigInt(k)) + arc.tokens % step - step);
        if (heaviest.length === k || weight > heaviest[k]) heaviest[k] = weight;
      });
    }
    for (const arc of outputs.get(actor)!) {
      const [multiplier, potential] = [BigInt(weights.get(arc)!.multiplier), BigInt(weights.get(arc)!.potential)];
      rates.add(multiplier * arc.source.total);
      const above = heaviest.every((weight, k) => weight < potential + multiplier * arc.source.moved(BigInt(k)));
      confirm(above && rates.size === 1, () => `the weights of channel ${show(arc.channel)} prove nothing.`);
    }
  }
}

/** Fires the actors that `arcs` join, until each has run its initial phases and its share of an iteration. */
function replay(model: GraphModel, arcs: readonly Arc[], cycles: readonly bigint[]): void {
  const [inputs, outputs] = [
    Map.groupBy(arcs, (arc) => arc.target.actor),
    Map.groupBy(arcs, (arc) => arc.source.actor),
  ];
  const actors = [...inputs.keys()];
  const common = actors.reduce((divisor, a) => bigGcd(cycles[a], divisor), 0n);
  const fired = new Map(actors.map((a) => [a, 0n]));
  const goal = (a: number, iterations: bigint) =>
    BigInt(model.actors[a].initialTime?.length ?? 0) +
    iterations * cycles[a] / common * BigInt(model.actors[a].time.length);
  const run = (a: number, limit: bigint): void => {
    const [phases, initial] = [BigInt(model.actors[a].time.length), goal(a, 0n)];
    const own = inputs.get(a)!;
    const enabled = (n: bigint) => own.every((arc) => lack(arc, fired.get(arc.source.actor)!, n) <= 0n);
    let n = fired.get(a)!;
    for (let inRow = 0n; n < limit && enabled(n); n++) {
      if (n < initial || ++inRow < 2n * phases) continue;
      // A later cycle needs no fewer tokens in any phase. So if the cycle after a leap runs, all that it skipped do.
      inRow = 0n;
      const cycleRuns = (first: bigint) => model.actors[a].time.every((_, k) => enabled(first + BigInt(k)));
      for (let leap = phases; n + leap + phases < limit && cycleRuns(n + leap); leap *= 2n) n += leap;
    }
    fired.set(a, n);
  };
  for (let iterations = 1n;; iterations *= 2n) {
    const pending = new Set(actors);
    for (const a of pending) {
      const before = fired.get(a);
      run(a, goal(a, iterations));
      pending.delete(a);
      if (fired.get(a) !== before) outputs.get(a)!.forEach((arc) => pending.add(arc.target.actor));
    }
    const late = actors.find((a) => fired.get(a)! < goal(a, 1n));
    if (late === undefined) return;
    const resting = iterations < 2n ** 64n && actors.some((a) => fired.get(a) === goal(a, iterations));
    confirm(resting, () => `actor ${show(model.actors[late].name)} stops after ${fired.get(late)} firings.`);
  }
}

/** Throws unless the graph is live. Components that `weights` cover are not executed. */
function verifyLive(model: GraphModel, weights: readonly LinkWeight[]): void {
  const cycles = provenCycles(model);
  const arcs = arcsOf(model).filter((arc) => {
    if (arc.source.total > 0n || arc.source.actor === arc.target.actor) return true;
    const blocks = (produced: number) => arc.thresholds.some((_, k) => lack(arc, BigInt(produced), BigInt(k)) > 0n);
    confirm(!blocks(arc.source.initial), () => `channel ${show(arc.channel)} runs dry.`);
    return blocks(0);
  });
  const [from, to] = [arcs.map((arc) => arc.source.actor), arcs.map((arc) => arc.target.actor)];
  const { component } = strongComponents({ nodes: model.actors.length, from, to });
  const find = arcFinder(weights.length > 0 ? arcs : []);
  const weightOf = new Map(weights.map((weight) => [find(weight)!, weight]));
  for (const arc of arcs) {
    const blocks = arc.source.actor === arc.target.actor &&
      arc.thresholds.some((_, k) => lack(arc, BigInt(k), BigInt(k)) > 0n);
    confirm(!blocks, () => `the self-loop ${show(arc.channel)} blocks its actor.`);
  }
  const inner = arcs.filter((_, i) => from[i] !== to[i] && component[from[i]] === component[to[i]]);
  for (const own of Map.groupBy(inner, (arc) => component[arc.source.actor]).values()) {
    if (own.every((arc) => weightOf.has(arc))) verifyWeights(own, weightOf);
    else replay(model, own, cycles);
  }
}

/** Throws unless a graph that comes without evidence is live. The weights spare a long execution, and are checked. */
export function verifyChanged(model: GraphModel): void {
  verifyLive(model, liveness(model, new Budget("")).weights);
}

/** The graph with the remedy's capacities and tokens. */
export function applyRemedy(model: GraphModel, { capacities, tokens }: Remedy): GraphModel {
  const channels = model.channels.map((channel) => ({
    ...channel,
    ...Object.hasOwn(tokens, channel.name) && { tokens: Number(tokens[channel.name]) },
    ...Object.hasOwn(capacities, channel.name) && { capacity: Number(capacities[channel.name]) },
  }));
  return { ...model, channels };
}

/** Throws unless the evidence supports the verdict, and a remedy works. An unknown verdict claims nothing. */
export function verifyLiveness(model: GraphModel, data: LivenessData): void {
  const { status, conflict, starvedCycle, remedy } = data;
  confirm(data.live === (status === "unknown" ? null : status === "live"), "the verdict contradicts itself.");
  if (status === "live") verifyLive(model, data.weights);
  if (status === "inconsistent") {
    confirm(conflict !== null, "an inconsistent graph needs a conflicting cycle.");
    verifyConflict(model, conflict);
  }
  if (status === "deadlock") {
    confirm(starvedCycle !== null && remedy !== null, "a deadlock needs a starved cycle and a remedy.");
    verifyStarvation(model, starvedCycle);
    const freed = applyRemedy(model, remedy);
    confirm(
      freed.channels.every(({ tokens, capacity = tokens }) => tokens <= capacity),
      "the remedy overfills a buffer.",
    );
    verifyChanged(freed);
  }
}
