/** A loop in which each of several equal processors runs a whole iteration, one period after the one before it. */
import { topologicalOrder } from "../../math/digraph.ts";
import { bigSum } from "../../math/integer.ts";
import type { Rational } from "../../math/rational.ts";
import type { Firings } from "./firings.ts";
import { type Pool, ticksIn } from "./pools.ts";
import type { Loop } from "./timetable.ts";

/**
 * Runs the strongly connected parts of the decoupled `firings` one after another. No work needs packing, so this loop
 * has `period` whenever that is at least the work per processor, and the work of each part that is not free. A part is
 * free if it is one actor whose firings are alike and never wait for each other.
 */
export function staggeredLoop(firings: Firings, pool: Pool, period: Rational): Loop {
  const [{ component }, seats] = [firings.parts(), [...pool.processors.keys()]];
  const ticks = (node: number) => ticksIn(pool, firings.actor[node], firings.firingOf(node));
  const parts = [...Map.groupBy(topologicalOrder(firings.withinLap())!, (v) => component[firings.actor[v]]).values()];
  const free = parts.map((nodes) =>
    nodes.every((node) => ticks(node) === ticks(nodes[0]) && firings.before(node).every(({ afterEnd }) => !afterEnd))
  );
  const fits = parts.every((nodes, p) => free[p] || period.ge(bigSum(nodes.map(ticks))));
  const round = period.num * BigInt(seats.length);
  const events = seats.flatMap((seat) => {
    let clock = period.num * BigInt(seat);
    return parts.flatMap((nodes, p) =>
      nodes.map((node) => {
        // What starts beyond the round is done at its beginning, for the iteration that this seat had before.
        const [start, lap] = fits && clock >= round ? [clock - round, seat - seats.length] : [clock, seat];
        clock += ticks(node) * period.den;
        return { node, seat, start, lap, renumbered: fits && free[p] };
      })
    );
  });
  if (fits) events.sort((x, y) => Number(x.start - y.start) || x.lap - y.lap);
  const started = firings.counts.map(() => 0);
  const moves = events.map(({ node, seat, lap, renumbered }) => {
    const actor = firings.actor[node];
    return { actor, firing: renumbered ? started[actor]++ : firings.firingOf(node, lap), pool: 0, seat };
  });
  return { pools: [pool], moves, handover: [seats] };
}
