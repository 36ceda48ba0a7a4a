/** Sequential tasks on bounded blocking FIFOs, each with a program counter. Times must be whole. */
import { Rational } from "../../mod.ts";
import { portsOf } from "../../lib/model/graph_queries.ts";
import { oracleRepetitions } from "./self_timed.ts";

/** One cycle of an actor's phases. An instruction moves tokens all at once, or waits. */
function programOf({ actors, channels }, a, { inputs, outputs }, { buffers, readTime = 0, writeTime = 0 }) {
  return actors[a].time.flatMap((time, phase) => {
    const reads = inputs.map((c) => [c, -channels[c].consume[phase]]);
    const writes = outputs.map((c) => [c, channels[c].produce[phase]]);
    const compute = { wait: time, computes: true };
    if (buffers === "stall-at-finish") {
      return [{ tokens: reads, space: reads }, compute, { tokens: writes, space: writes }];
    }
    const singly = ([c, count]) => {
      const [one, isState] = [[[c, Math.sign(count)]], channels[c].from === channels[c].to];
      const steps = count < 0
        ? [{ tokens: one }, { wait: isState ? 0 : readTime }, { space: one }]
        : [{ space: one }, { wait: isState ? 0 : writeTime }, { tokens: one }];
      return Array(Math.abs(count)).fill(steps).flat();
    };
    return [...reads.flatMap(singly), compute, ...writes.flatMap(singly)];
  });
}

/**
 * Runs a connected graph whose FIFOs are all bounded until its state recurs. Some actor must take time. Returns the
 * `period`, `null` on deadlock, and the `starts` of the computations so far.
 */
export function interpret(model, options) {
  const programs = portsOf(model).map((ports, a) => programOf(model, a, ports, options));
  const [tokens, space] = [0, 1].map(() => model.channels.map((channel) => channel.tokens));
  const [counter, busy, starts] = [programs.map(() => 0), programs.map(() => 0), programs.map(() => [])];
  const seen = new Map();
  let now = 0;
  const step = (a) => {
    const next = programs[a][counter[a]];
    const blocked = busy[a] > 0 || next.tokens?.some(([c, n]) => tokens[c] + n < 0) ||
      next.space?.some(([c, n]) => space[c] + n > (model.channels[c].capacity ?? Infinity));
    if (blocked) return false;
    next.tokens?.forEach(([c, n]) => tokens[c] += n);
    next.space?.forEach(([c, n]) => space[c] += n);
    if (next.computes) starts[a].push(now);
    [busy[a], counter[a]] = [next.wait ?? 0, (counter[a] + 1) % programs[a].length];
    return true;
  };
  for (;;) {
    while (programs.filter((_, a) => step(a)).length > 0);
    const wait = Math.min(...busy.filter((left) => left > 0));
    if (wait === Infinity) return { period: null, starts };
    const [state, fired] = [`${counter}|${busy}|${tokens}`, starts.map(({ length }) => length)];
    const then = seen.get(state);
    if (then) {
      if (fired.some((count, a) => count === then.fired[a])) return { period: null, starts };
      return {
        period: Rational.of(now - then.now).mul(oracleRepetitions(model)[0]).div(fired[0] - then.fired[0]),
        starts,
      };
    }
    seen.set(state, { now, fired });
    now += wait;
    busy.forEach((left, a) => busy[a] = Math.max(0, left - wait));
  }
}
