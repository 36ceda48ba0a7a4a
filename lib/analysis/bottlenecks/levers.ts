/** How far one time or one capacity can move before the period does. */
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { Actor, GraphModel } from "../../model/graph.ts";
import { toTime } from "../../model/time.ts";
import { throughput } from "../throughput/throughput.ts";

/** What changing one quantity does, while all else stays. */
interface Effect {
  /** The name of the actor or the channel. */
  readonly name: string;
  /** The least period that this change alone can give. */
  readonly bestPeriod: Rational;
  /** By how much that is shorter than the present period. */
  readonly gain: Rational;
}

/** The execution time of an actor. With several phases it is their sum, and they change in proportion. */
export interface TimeLever extends Effect {
  /** What changes. */
  readonly kind: "time";
  /** The present time. */
  readonly value: Rational;
  /** The shortest time with the present period. */
  readonly least: Rational;
  /** The longest time with the present period; `null` if there is no limit. */
  readonly most: Rational | null;
  /** The longest time that gives `bestPeriod`, so that cutting further gains nothing. `value` if there is no gain. */
  readonly best: Rational;
}

/** The capacity of a bounded channel. */
export interface CapacityLever extends Effect {
  /** What changes. */
  readonly kind: "capacity";
  /** The present capacity. */
  readonly value: number;
  /** The least capacity with the present period. */
  readonly least: number;
  /** The largest capacity with the present period, or `Infinity`. */
  readonly most: number;
  /** The least capacity that gives `bestPeriod`, or `Infinity` if none does. `value` if there is no gain. */
  readonly best: number;
}

/** A time or a capacity, with the range in which the period stays and the most that changing it gains. */
export type Lever = TimeLever | CapacityLever;

/** Ends the work on a lever when the budget is spent. */
export class OutOfBudget extends Error {}

function timed(actor: Actor, total: Rational): Actor {
  const present = Rational.sum(actor.time);
  const time = actor.time.map((phase) =>
    toTime(present.eq(0) ? total.div(actor.time.length) : total.mul(phase).div(present))
  );
  return { ...actor, time, bestTime: undefined };
}

/** `model` with the phases of one actor scaled to a total. Phases that take no time at all share it evenly. */
export function withTime(model: GraphModel, actor: number, total: Rational): GraphModel {
  return { ...model, actors: model.actors.with(actor, timed(model.actors[actor], total)) };
}

/** `model` with another capacity, which may be `Infinity`, on one channel. */
export function withCapacity(model: GraphModel, channel: number, capacity: number): GraphModel {
  const { capacity: _, ...unbounded } = model.channels[channel];
  return { ...model, channels: model.channels.with(channel, { ...unbounded, ...capacity < Infinity && { capacity } }) };
}

/** `model` in which only one actor takes time, and that is 1. Its period is the slope for very long times. */
export function timingOnly(model: GraphModel, actor: number): GraphModel {
  const actors = model.actors.map((other, a) => timed(other, a === actor ? Rational.ONE : Rational.ZERO));
  return { ...model, actors };
}

/** A live graph with its period. */
export interface Subject {
  readonly model: GraphModel;
  readonly period: Rational;
  readonly budget: Budget;
}

function periodOf(model: GraphModel, budget: Budget): Rational | null {
  const found = budget.spent() ? undefined : throughput(model, {}, budget);
  if (!found?.complete) throw new OutOfBudget();
  return found.period ?? null;
}

/**
 * The period is the largest of the cycles' ratios, so it is convex and piecewise linear in a time. Secants from above
 * therefore never pass the point where it leaves a level, and hit it once two of their points lie on the last piece.
 */
function longestWithin(level: Rational, slope: Rational, periodAt: (time: Rational) => Rational): Rational {
  let near = level.div(slope);
  let nearPeriod = periodAt(near);
  if (nearPeriod.le(level)) return near;
  let [far, farPeriod] = [near.mul(2), periodAt(near.mul(2))];
  while (nearPeriod.gt(level)) {
    const next = near.sub(nearPeriod.sub(level).mul(far.sub(near)).div(farPeriod.sub(nearPeriod)));
    [far, farPeriod, near, nearPeriod] = [near, nearPeriod, next, periodAt(next)];
  }
  return near;
}

/** The lever of an actor's time. */
export function timeLever({ model, period, budget }: Subject, actor: number): TimeLever {
  const { name, time } = model.actors[actor];
  const value = Rational.sum(time);
  const periodAt = (total: Rational): Rational => periodOf(withTime(model, actor, total), budget)!;
  const [slope, bestPeriod] = [periodOf(timingOnly(model, actor), budget)!, periodAt(Rational.ZERO)];
  const edge = slope.eq(0) ? null : longestWithin(bestPeriod, slope, periodAt);
  const effect = { kind: "time", name, value, bestPeriod, gain: period.sub(bestPeriod) } as const;
  return edge && bestPeriod.lt(period)
    ? { ...effect, least: value, most: value, best: edge }
    : { ...effect, least: Rational.ZERO, most: edge, best: value };
}

/** The least whole number above `fails` that `holds`, of which `known` is one unless it is `Infinity`. */
function firstThat(holds: (value: number) => boolean, fails: number, known: number): number {
  for (let step = 1; known === Infinity; step *= 2) {
    if (!Number.isSafeInteger(fails + step)) return Infinity;
    if (holds(fails + step)) known = fails + step;
    else fails += step;
  }
  while (known - fails > 1) {
    const middle = fails + Math.floor((known - fails) / 2);
    if (holds(middle)) known = middle;
    else fails = middle;
  }
  return known;
}

/** The lever of a bounded channel. More space never lengthens the period, so bisection is exact. */
export function capacityLever({ model, period, budget }: Subject, channel: number): CapacityLever {
  const { name, tokens, capacity } = model.channels[channel];
  const value = capacity!;
  const periodAt = (size: number) => periodOf(withCapacity(model, channel, size), budget);
  const within = (level: Rational) => (size: number) => periodAt(size)?.le(level) ?? false;
  const bestPeriod = periodAt(Infinity)!;
  const least = firstThat(within(period), Math.max(tokens, 1) - 1, value);
  const effect = { kind: "capacity", name, value, least, bestPeriod, gain: period.sub(bestPeriod) } as const;
  if (bestPeriod.eq(period)) return { ...effect, most: Infinity, best: value };
  const most = firstThat((size) => periodAt(size)!.lt(period), value, Infinity) - 1;
  // A bounded channel whose cycle takes time only approaches a period of 0.
  return { ...effect, most, best: bestPeriod.eq(0) ? Infinity : firstThat(within(bestPeriod), most, Infinity) };
}
