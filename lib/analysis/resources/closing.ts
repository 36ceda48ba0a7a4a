/** Turns a finite execution into a schedule that goes on for ever, by repeating its last iterations. */
import type { Budget } from "../../math/budget.ts";
import { maxCycleRatio, potential } from "../../math/cycle_ratio.ts";
import { largest } from "../../math/integer.ts";
import { delayed, type Stamp } from "../../math/max_plus.ts";
import { Rational } from "../../math/rational.ts";
import type { Net } from "./net.ts";
import { Precedences, type Step } from "./precedences.ts";
import { earliestStart, fire, initialStamps, lag, type Stamps, usageOf } from "./stamps.ts";

/** A firing with its times. */
export interface ResourceFiring {
  /** The actor's name. */
  readonly actor: string;
  /** When it takes its tokens and claims its units. */
  readonly start: Rational;
  /** When it gives its tokens and releases its units. */
  readonly end: Rational;
}

/** A schedule without end. Firings are listed in the order in which they get their units; starts need not rise. */
export interface ResourceSchedule {
  /** The firings that happen once. */
  readonly prefix: readonly ResourceFiring[];
  /** The firings that repeat, `duration` later each time. */
  readonly cycle: readonly ResourceFiring[];
  /** The iterations in `cycle`. */
  readonly iterations: number;
  /** The time between two repeats. */
  readonly duration: Rational;
}

/** A schedule with what it achieves and needs. */
export interface Solution {
  readonly period: Rational;
  /** The units that it needs of each pool of the net. */
  readonly usage: readonly number[];
  /** The pools of the net that have too few unused units for their largest claim. More of any other changes nothing. */
  readonly usedUp: readonly number[];
  /** Those of them that lie on its critical cycle. */
  readonly bottlenecks: readonly number[];
  readonly schedule: () => ResourceSchedule;
}

/** A firing of an execution. Without a start it fires as early as it can. */
export type Move = { readonly actor: number; readonly start?: Stamp };

/** The step in the units of the model. */
export function firingOf({ model, ticks, scale }: Net, actor: number, start: Rational): ResourceFiring {
  return { actor: model.graph.actors[actor].name, start: start.div(scale), end: start.add(ticks[actor]).div(scale) };
}

function run(net: Net, stamps: Stamps, moves: readonly Move[], budget: Budget, links?: Precedences): Step[] {
  const steps: Step[] = [];
  for (const { actor, start = earliestStart(net, stamps, actor, 0)! } of moves) {
    const id = steps.push({ actor, start }) - 1;
    const tracker = links && { id, took: (place: number, by: number) => links.add(by, id, place) };
    if (budget.tick(fire(net, stamps, actor, start, tracker))) break;
  }
  return steps;
}

function timed(net: Net, steps: readonly Step[]): ResourceFiring[] {
  return steps.map(({ actor, start }) => firingOf(net, actor, Rational.of(start)));
}

/** Whether the steps are whole iterations, after which the tokens lie as they did at first. */
function isWhole({ repetitions, firings }: Net, steps: readonly Step[]): boolean {
  const left = repetitions.map((count) => count * steps.length / firings);
  return steps.every(({ actor }) => --left[actor] >= 0);
}

/** The steps as they ran. A prefix of whole iterations is left out, since it changes nothing but the stamps. */
function asRun(net: Net, prefix: readonly Step[], cycle: readonly Step[], first: Stamp) {
  if (!isWhole(net, prefix)) return { prefix: timed(net, prefix), cycle: timed(net, cycle) };
  return { prefix: [], cycle: timed(net, cycle.map(({ actor, start }) => ({ actor, start: delayed(start, -first) }))) };
}

/** The cycle at the earliest times that repeat after `duration` ticks, after as much of the prefix as is needed. */
function retimed(links: Precedences, prefix: readonly Step[], duration: Rational) {
  const { net, actors } = links;
  const needed = isWhole(net, prefix) ? [] : prefix;
  const offset = needed.map(({ actor, start }) => delayed(start, net.ticks[actor])).reduce((a, b) => a > b ? a : b, 0);
  const least = maxCycleRatio(links.graph, { atLeast: duration });
  if (least.kind !== "ratio") throw new Error("The precedences of an execution have a cycle without tokens.");
  const cycle = actors.map((actor, node) => firingOf(net, actor, potential(least, node).add(offset)));
  return { prefix: timed(net, needed), cycle };
}

/**
 * The best repetition of `moves` from position `split` on, which are whole iterations; `undefined` if the budget ends.
 *
 * The paper repeats them after the largest delay of any stamp (its Proposition 3), which is exact on a recurrence.
 * Keeping only who waits for whom gives a cycle ratio, which is often shorter and also names the bottleneck.
 */
export function close(net: Net, moves: readonly Move[], split: number, budget: Budget): Solution | undefined {
  const start = initialStamps(net);
  const prefix = run(net, start, moves.slice(0, split), budget);
  if (budget.spent()) return undefined;
  const links = new Precedences(net, moves.slice(split).map(({ actor }) => actor));
  const before = links.marked(start);
  const after = before.slice();
  const cycle = run(net, after, moves.slice(split), budget, links);
  if (budget.spent()) return undefined;
  links.wrapShared(before, after);
  links.addQueues(cycle, before);
  const found = maxCycleRatio(links.graph, { atLeast: Rational.ZERO, budget });
  if (found.kind !== "ratio") return undefined;

  // No firing of the cycle uses a token before the first of them starts, so older stamps count as that start.
  const first = cycle.reduce<Stamp>((least, { start }) => start < least ? start : least, Infinity);
  const delay = lag(after, before, first);
  const bound = Rational.of(delay > 0 ? delay : 0);
  const keepsTimes = bound.le(found.ratio);
  const [duration, iterations] = [keepsTimes ? bound : found.ratio, cycle.length / net.firings || 1];
  const critical = new Set(found.cycle.map((edge) => links.places[edge] - net.firstPool));
  const usage = usageOf(net, after).map((used, p) =>
    keepsTimes || net.places[net.firstPool + p].shared ? used : net.pools[p].capacity!
  );
  const usedUp = [...usage.keys()].filter((p) =>
    net.pools[p].capacity! - usage[p] < largest([...net.pools[p].claim.values()])
  );
  return {
    period: duration.div(iterations).div(net.scale),
    usage,
    usedUp,
    bottlenecks: usedUp.filter((p) => critical.has(p)),
    schedule: () => ({
      ...keepsTimes ? asRun(net, prefix, cycle, first) : retimed(links, prefix, duration),
      iterations,
      duration: duration.div(net.scale),
    }),
  };
}
