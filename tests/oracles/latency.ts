/** Latency from an unfolded DAG of firings, in which every token remembers the firing that made it. */
import { Rational } from "../../mod.ts";
import { makeExplicit } from "../../lib/transform/explicit.ts";
import { oracleRepetitions } from "./self_timed.ts";

/** The firings of `rounds` iterations in an order that can run. Each has `after` (ends) and `behind` (a start). */
function unfold(original, repetitions, rounds) {
  const { actors, channels } = makeExplicit(original).model;
  const queues = channels.map(({ tokens }) => ({ makers: new Array(tokens).fill(null) }));
  const [order, byActor] = [[], actors.map(() => [])];
  const tryFire = (actor, a) => {
    const n = byActor[a].length, phase = n % actor.time.length;
    const inputs = [...channels.keys()].filter((c) => channels[c].to === a);
    if (n === rounds * repetitions[a]) return false;
    if (inputs.some((c) => queues[c].makers.length < channels[c].consume[phase])) return false;
    const after = inputs.flatMap((c) => queues[c].makers.splice(0, channels[c].consume[phase])).filter(Boolean);
    const firing = { a, n, time: Rational.from(actor.time[phase]), after, behind: byActor[a].at(-1) };
    channels.forEach(({ from, produce }, c) =>
      from === a && queues[c].makers.push(...Array(produce[phase]).fill(firing))
    );
    order.push(firing);
    return byActor[a].push(firing);
  };
  while (actors.filter(tryFire).length > 0);
  return order;
}

/**
 * For a live graph: the `offset`, the `work` of the firings between the first release and its completion, and in
 * `delays[k]` the longest path from that release to the completion k iterations later. `null` if there is no path.
 */
export function oracleLatency(model, from, to, rounds = 16) {
  const repetitions = oracleRepetitions(model).map(Number);
  const order = unfold(model, repetitions, rounds);
  const starts = new Map();
  const end = (firing) => starts.get(firing)?.add(firing.time);
  for (const firing of order) {
    const bounds = [firing.a === from ? Rational.ZERO : null, starts.get(firing.behind), ...firing.after.map(end)];
    if (bounds.some(Boolean)) starts.set(firing, bounds.filter(Boolean).reduce((x, y) => Rational.max(x, y)));
  }
  const outputs = order.filter((firing) => firing.a === to && starts.has(firing));
  if (outputs.length === 0) return null;
  const offset = Math.floor(outputs[0].n / repetitions[to]);
  const upTo = (k) => outputs.filter(({ n }) => n < (offset + k + 1) * repetitions[to]);
  const delays = Array.from(
    { length: rounds - offset },
    (_, k) => upTo(k).map(end).reduce((x, y) => Rational.max(x, y)),
  );
  const needed = new Set(upTo(0));
  for (const { after, behind } of needed) [behind, ...after].filter((f) => starts.has(f)).forEach((f) => needed.add(f));
  return { offset, delays, work: Rational.sum([...needed].map(({ time }) => time)) };
}
