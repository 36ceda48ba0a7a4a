/** The K-periodic period from a constraint for every pair of firings (Bodin et al. 2016), by raising it cycle by cycle. */
import { makeExplicit } from "../../lib/transform/explicit.ts";
import { Rational } from "../../mod.ts";
import { oracleRepetitions } from "./self_timed.ts";

const total = (values = []) => values.reduce((a, b) => a + b, 0);
const gcd = (a, b) => b === 0 ? a : gcd(b, a % b);

/** Constraints `start[to] >= start[from] + time - period * height`. */
function constraints(original, k) {
  const { actors, channels } = makeExplicit(original).model;
  const cycles = oracleRepetitions(original).map((firings, a) => firings / actors[a].time.length);
  const repeat = (values, a) => new Array(k[a]).fill(values).flat();
  const edges = actors.flatMap(({ time }, a) =>
    repeat(time, a).map((_, n, { length }) => {
      const height = Rational.of(n + 1 === length ? k[a] : 0, cycles[a]);
      return { from: `${a}/${n}`, to: `${a}/${(n + 1) % length}`, time: 0, height };
    })
  );
  for (const c of channels) {
    const [made, taken] = [repeat(c.produce, c.from), repeat(c.consume, c.to)];
    const [lap, marking] = [
      gcd(total(made), total(taken)),
      c.tokens + total(c.initialProduce) - total(c.initialConsume),
    ];
    made.forEach((rate, i) =>
      rate > 0 && repeat(c.threshold ?? c.consume, c.to).forEach((needed, j) => {
        const ahead = marking + total(made.slice(0, i)) - total(taken.slice(0, j)) - needed + 1;
        const height = Rational.of(Math.ceil(ahead / lap) * lap, cycles[c.from] * total(c.produce));
        edges.push({
          from: `${c.from}/${i}`,
          to: `${c.to}/${j}`,
          time: repeat(actors[c.from].time, c.from)[i],
          height,
        });
      })
    );
  }
  return edges;
}

/** A cycle that `period` violates, by Bellman and Ford. */
function violated(edges, period) {
  const [start, via] = [new Map(edges.map(({ from }) => [from, Rational.ZERO])), new Map()];
  const gains = edges.map((edge) => period.mul(edge.height).neg().add(edge.time));
  let last;
  for (let round = 0; round <= start.size; round++) {
    last = undefined;
    edges.forEach((edge, e) => {
      const earliest = start.get(edge.from).add(gains[e]);
      if (earliest.le(start.get(edge.to))) return;
      start.set(last = edge.to, earliest);
      via.set(last, edge);
    });
    if (!last) return null;
  }
  for (let i = 0; i < start.size; i++) last = via.get(last).from;
  const cycle = [via.get(last)];
  while (cycle.at(-1).from !== last) cycle.push(via.get(cycle.at(-1).from));
  return cycle;
}

/** The least period of a live graph with blocks `k`, or `null` if no period works. */
export function oraclePeriodicPeriod(model, k) {
  const edges = constraints(model, k);
  for (let period = Rational.ZERO;;) {
    const cycle = violated(edges, period);
    if (!cycle) return period;
    const height = Rational.sum(cycle.map((edge) => edge.height));
    if (height.le(0)) return null;
    period = Rational.sum(cycle.map((edge) => edge.time)).div(height);
  }
}
