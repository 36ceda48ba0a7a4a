/**
 * The slow, obviously right dependencies of a hierarchy: each token carries the names of the firings behind it.
 * It takes the descriptions of hierarchy.ts, with tokens that are private or reset.
 */
import { leastVector } from "./hierarchy.ts";

/** Per firing, its actor, time and predecessors, in the order of the actors and then of their firings. Live ones only. */
export function labelledFirings(top, { atomic = false, totals = "multiple", outputDelays = "fifo" } = {}) {
  const firings = [];
  const run = (spec, given, prefix, rank, place, gate) => {
    const q = leastVector(spec, totals);
    const queues = spec.channels.map(({ tokens }) => Array.from({ length: tokens }, () => []));
    spec.channels.forEach(({ from, to, consume }, c) => {
      if ("input" in from) queues[c].push(...Array(q[to.actor] * consume).fill(given[from.input].flat()));
    });
    const attached = (a, side) => spec.channels.flatMap((channel, c) => channel[side].actor === a ? [c] : []);
    for (const fired = q.map(() => 0); fired.some((count, a) => count < q[a]);) {
      const a = fired.findIndex((count, a) =>
        count < q[a] && attached(a, "to").every((c) => queues[c].length >= spec.channels[c].consume)
      );
      const [{ time, child }, k] = [spec.actors[a], fired[a]++];
      const name = `${prefix}a${a}${q[a] > 1 ? `[${k}]` : ""}`;
      const inputs = attached(a, "to").map((c) => queues[c].splice(0, spec.channels[c].consume));
      const [waits, first] = [[...new Set([...gate, ...inputs.flat(2)])], firings.length];
      const outputs = child && run(child, inputs, `${name}/`, `${rank}${a}`, [...place, k], atomic ? waits : gate);
      if (!child) firings.push({ name, actor: `${rank}${a}`, place: [...place, k], time, waits });
      const all = firings.slice(first).map((firing) => firing.name);
      attached(a, "from").forEach((c, port) => {
        queues[c].push(...child && !atomic ? outputs[port] : Array(spec.channels[c].produce).fill(all));
      });
    }
    const outputs = [];
    spec.channels.forEach(({ from, to, produce, consume }, c) => {
      if (!("output" in to)) return;
      outputs[to.output] = (outputDelays === "fifo" ? queues[c].slice(0, q[from.actor] * produce) : queues[c]).slice(
        -consume,
      );
    });
    return outputs;
  };
  run(top, [], "", "", [], []);
  const key = ({ actor, place }) => `${actor} ${place.map((k) => String(k).padStart(4, "0"))}`;
  return firings.sort((a, b) => key(a) < key(b) ? -1 : 1);
}

/** The paper's five steps, searching the list from its start each time. Returns each firing's start. */
export function naiveGreedy(firings, processors) {
  const [left, free, ends, starts] = [[...firings], Array(processors).fill(0), new Map(), {}];
  while (left.length > 0) {
    const i = left.findIndex((f, i) => f.actor !== left[i - 1]?.actor && f.waits.every((name) => ends.has(name)));
    const [{ name, time, waits }] = left.splice(i, 1);
    const ready = Math.max(0, ...waits.map((earlier) => ends.get(earlier)));
    const fitting = free.findIndex((since) => since === Math.min(...free.filter((t) => t > 0)) && since <= ready);
    const p = fitting >= 0 ? fitting : free.indexOf(Math.min(...free));
    starts[name] = time === 0 ? ready : Math.max(ready, free[p]);
    ends.set(name, starts[name] + time);
    if (time > 0) free[p] = starts[name] + time;
  }
  return starts;
}
