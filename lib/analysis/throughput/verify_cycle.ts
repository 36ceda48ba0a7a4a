/** Checks a chain of firings by counting tokens. It proves a lower bound on the period, or a deadlock. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { Channel } from "../../model/graph.ts";
import type { ExplicitGraph } from "../../transform/explicit.ts";
import type { CriticalCycle, CycleStep } from "./critical_cycle.ts";
import { linkFinder, Repeating, type Subject, totalOf } from "./verify_basics.ts";

/** The total rate of the firings before firing `n`, counted from the first initial one. */
function movedBefore(initial: readonly number[] = [], cyclic: Repeating, n: bigint): bigint {
  const beyond = n - BigInt(initial.length);
  return beyond < 0n ? totalOf(initial, Number(n)) : totalOf(initial) + cyclic.before(beyond);
}

/** Whether firing `consumer` lacks tokens until firing `producer`, or a later one, has ended. */
function lacks(channel: Channel, made: Repeating, taken: Repeating, producer: bigint, consumer: bigint): boolean {
  const { initialConsume = [], initialThreshold = initialConsume, threshold = channel.consume } = channel;
  const cyclic = consumer - BigInt(initialConsume.length);
  const needed = cyclic < 0n ? initialThreshold[Number(consumer)] : threshold[Number(cyclic % taken.length)];
  const arrived = BigInt(channel.tokens) + movedBefore(channel.initialProduce, made, producer);
  return arrived - movedBefore(initialConsume, taken, consumer) < BigInt(needed);
}

function checkSteps(explicit: ExplicitGraph, steps: readonly CycleStep[]) {
  const [{ model }, find] = [explicit, linkFinder(explicit)];
  const rates = new Map<Channel, [Repeating, Repeating]>();
  const initial = (actor: number) => BigInt(model.actors[actor].initialTime?.length ?? 0);
  return steps.map((step) => {
    const channel = find(step);
    const { from, to } = channel;
    if (!rates.has(channel)) rates.set(channel, [new Repeating(channel.produce), new Repeating(channel.consume)]);
    const [made, taken] = rates.get(channel)!;
    const [producer, consumer] = [BigInt(step.fromFiring), BigInt(step.toFiring)];
    confirm(
      producer >= 0n && consumer >= 0n && lacks(channel, made, taken, producer, consumer),
      () => `firing ${consumer} of ${show(step.to)} does not wait for firing ${producer} of ${show(step.from)}.`,
    );
    return { from, to, made, producer: producer - initial(from), consumer: consumer - initial(to) };
  });
}

/** A channel that is switched off starves its consumer without any cycle. */
function runsDry(steps: ReturnType<typeof checkSteps>): boolean {
  return steps.length === 1 && steps[0].made.total === 0n && steps[0].producer >= 0n;
}

/** Throws unless each step's firing waits for the next one's, all the way round. The graph may be inconsistent. */
export function verifyStuck(explicit: ExplicitGraph, cycle: CriticalCycle): void {
  const steps = checkSteps(explicit, cycle.steps);
  const closed = steps.every(({ to, consumer }, i) => {
    const next = steps[(i + 1) % steps.length];
    return next.from === to && next.producer >= consumer;
  });
  confirm(runsDry(steps) || steps.length > 0 && closed, "the cycle does not deadlock.");
}

/** Returns the period that the cycle proves, or `null` for a deadlock. Throws if the cycle is not real. */
export function verifyCycle(subject: Subject, cycle: CriticalCycle): Rational | null {
  const { cycles, times, serial, scale } = subject;
  const steps = checkSteps(subject, cycle.steps);
  confirm(steps.length > 0, "the cycle is empty.");
  const named = new Set(cycle.actors);
  confirm(cycle.steps.every((step) => named.has(step.from)), "the cycle's actors are not those of its steps.");
  const iterations = Rational.from(cycle.iterations);
  if (runsDry(steps)) return null;

  const advance = (actor: number) => iterations.mul(cycles[actor]);
  if (iterations.num !== 0n) {
    const repeats = steps.every((step) => advance(step.from).den === 1n && step.producer >= 0n && step.consumer >= 0n);
    confirm(repeats, "the chain does not repeat.");
  }
  let ticks = 0n;
  steps.forEach(({ to, consumer, producer, made }, i) => {
    const next = steps[(i + 1) % steps.length];
    const leaving = next.producer + (i + 1 === steps.length ? advance(to).num * times[to].length : 0n);
    confirm(next.from === to && leaving >= consumer, "the steps form no chain.");
    confirm(iterations.num <= 0n || made.at(producer) > 0n, "a step waits for a firing that makes no token.");
    ticks += times[to].before(leaving + 1n) - times[to].before(serial[to] ? consumer : leaving);
  });
  if (iterations.num <= 0n) return null;
  confirm(Rational.of(ticks, scale).eq(cycle.time), () => `the chain does not take ${cycle.time}.`);
  return Rational.of(ticks, scale).div(iterations);
}
