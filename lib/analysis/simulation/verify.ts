/** Checks a trace by counting tokens, channel by channel. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { throughput } from "../throughput/throughput.ts";
import { verifyThroughput } from "../throughput/verify.ts";
import { subjectOf } from "../throughput/verify_basics.ts";
import { verifyStuck } from "../throughput/verify_cycle.ts";
import type { PeriodicPhase, SimulationData } from "./simulate.ts";
import type { Ticks, Trace } from "./trace.ts";

function nth<T>(initial: readonly T[] = [], cyclic: readonly T[], n: number): T {
  return n < initial.length ? initial[n] : cyclic[(n - initial.length) % cyclic.length];
}

/** When the tokens for each of the consumer's firings are there, as far as they ever are, and up to `most` firings. */
function arrivals(channel: Channel, ends: Ticks, most: number): (number | bigint)[] {
  const { initialConsume, consume, initialThreshold = initialConsume, threshold = consume } = channel;
  const times: (number | bigint)[] = [];
  let [tokens, delivered] = [BigInt(channel.tokens), 0];
  let latest: number | bigint = 0;
  while (times.length < most) {
    for (const needed = nth(initialThreshold, threshold, times.length); tokens < needed; delivered++) {
      if (delivered === ends.length) return times;
      const rate = nth(channel.initialProduce, channel.produce, delivered);
      tokens += BigInt(rate);
      if (rate > 0 && ends[delivered] > latest) latest = ends[delivered];
    }
    tokens -= BigInt(nth(initialConsume, consume, times.length));
    times.push(latest);
  }
  return times;
}

/**
 * Throws unless every firing takes its time, and starts in order with its tokens and space there. With `selfTimed`, it
 * must also start no later than that. Returns for each actor whether it lacks tokens for a further firing.
 */
export function verifyTrace(original: GraphModel, { starts, ends, scale }: Trace, selfTimed: boolean): boolean[] {
  const { actors, channels } = makeExplicit(original).model;
  confirm(starts.length === actors.length, "the trace is of another graph.");
  const earliest = starts.map((own) => Array.from(own as ArrayLike<number | bigint>, (_, n) => own[n - 1] ?? 0));
  const starved = actors.map(() => false);
  for (const channel of channels) {
    const own = earliest[channel.to];
    const times = arrivals(channel, ends[channel.from], own.length + 1);
    confirm(times.length >= own.length, () => `channel ${show(channel.name)} runs out of tokens.`);
    if (times.length === own.length) starved[channel.to] = true;
    own.forEach((time, n) => own[n] = times[n] > time ? times[n] : time);
  }
  actors.forEach(({ name, time, initialTime }, a) => {
    const [initial, cyclic] = [initialTime ?? [], time].map((times) => times.map((t) => Rational.from(t).mul(scale)));
    earliest[a].forEach((first, n) => {
      const [start, { num, den }] = [starts[a][n], nth(initial, cyclic, n)];
      confirm(start >= first, () => `firing ${n} of ${show(name)} starts too early.`);
      confirm(!selfTimed || start <= first, () => `firing ${n} of ${show(name)} could start earlier.`);
      confirm(
        den === 1n && BigInt(ends[a][n]) - BigInt(start) === num,
        () => `firing ${n} of ${show(name)} takes the wrong time.`,
      );
    });
  });
  return starved;
}

function verifyPhase(model: GraphModel, { trace, runaways }: SimulationData, phase: PeriodicPhase): void {
  const { cycles } = subjectOf(model);
  const [from, shift] = [phase.start.mul(trace.scale).num, phase.duration.mul(trace.scale).num];
  const faster = new Set(runaways);
  model.actors.forEach(({ name, time }, a) => {
    const [own, block] = [trace.starts[a], Number(cycles[a]) * time.length * phase.iterations];
    for (let n = 0; n + block < own.length && shift > 0n && !faster.has(name); n++) {
      const repeats = own[n] < from || BigInt(own[n + block]) - BigInt(own[n]) === shift;
      confirm(repeats, () => `firing ${n} of ${show(name)} does not repeat.`);
    }
  });
}

/** Throws unless the trace is the self-timed one, and its deadlock or its period is real. */
export function verifySimulation(model: GraphModel, data: SimulationData): void {
  const { trace, allowed, deadlock, period, periodicPhase } = data;
  const starved = verifyTrace(model, trace, true);
  model.actors.forEach(({ name }, a) => {
    const { length } = trace.starts[a];
    const done = length === allowed[a] || length < allowed[a] && (starved[a] || !data.complete);
    confirm(done, () => `actor ${show(name)} stops after ${length} firings without a reason.`);
  });
  const latest = trace.ends.flatMap((own) => [...own]).reduce((a, b) => a > b ? a : b, 0);
  confirm(Rational.of(latest, trace.scale).eq(data.makespan), `the trace does not end at ${data.makespan}.`);
  if (deadlock) verifyStuck(makeExplicit(model), deadlock);
  if (!periodicPhase) return;
  verifyPhase(model, data, periodicPhase);
  // A finite trace cannot show that it goes on so. A critical cycle and a schedule can, whoever found them.
  const proof = throughput(model, { method: "k-iter" });
  verifyThroughput(model, proof);
  const agrees = !!period && !!proof.period?.eq(period) &&
    period.mul(periodicPhase.iterations).eq(periodicPhase.duration);
  confirm(agrees, `the period is ${proof.period}, and not ${period}.`);
}
