/** Firings and pools as the small whole numbers that the search computes with. */
import { topologicalOrder } from "../../math/digraph.ts";
import { bigGcd, ceilDiv } from "../../math/integer.ts";
import { listSchedule, upwardRanks } from "../scheduling/list_scheduler.ts";
import type { Firings } from "./firings.ts";
import type { Pool } from "./pools.ts";

/** Sums of this many steps per lap stay exact in doubles for 2^16 laps. */
const MOST_STEPS = 2n ** 36n;

/** One decision of a schedule: the next firing of an actor goes to a processor of a pool. */
export interface Move {
  readonly actor: number;
  readonly firing: number;
  readonly pool: number;
  /** The processor, by its place in the pool. */
  readonly seat: number;
}

/** What to schedule on what. Times count steps of `unit` ticks. */
export class Task {
  readonly unit: bigint;
  /** False if times were rounded up to whole steps. Schedules then still hold, but proofs do not. */
  readonly exact: boolean;
  /** The time of node v in pool c is at `v * pools.length + c`; `Infinity` if it cannot run there. */
  readonly steps: Float64Array;
  /** The shortest time of each node. */
  readonly least: Float64Array;
  /** The processors of pool c are the slots from `firstSlot[c]` up to `firstSlot[c + 1]`. */
  readonly firstSlot: number[] = [0];

  constructor(readonly firings: Firings, readonly pools: readonly Pool[]) {
    let [divisor, total] = [0n, 0n];
    for (const { ticks, processors } of pools) {
      this.firstSlot.push(this.firstSlot.at(-1)! + processors.length);
      ticks.forEach((phases, a) => {
        for (const time of phases ?? []) {
          divisor = bigGcd(divisor, time);
          total += time * BigInt(Math.ceil(firings.counts[a] / phases!.length));
        }
      });
    }
    this.exact = total <= divisor * MOST_STEPS;
    this.unit = this.exact ? divisor || 1n : ceilDiv(total, MOST_STEPS);
    this.steps = new Float64Array(firings.nodes * pools.length).fill(Infinity);
    this.least = new Float64Array(firings.nodes).fill(Infinity);
    pools.forEach(({ ticks }, c) => ticks.forEach((phases, a) => phases && this.#enter(a, c, phases)));
  }

  #enter(actor: number, pool: number, phases: readonly bigint[]): void {
    const { firstNode, counts } = this.firings;
    const steps = phases.map((time) => Number(ceilDiv(time, this.unit)));
    for (let n = 0, node = firstNode[actor]; n < counts[actor]; n++, node++) {
      this.steps[node * this.pools.length + pool] = steps[n % steps.length];
      this.least[node] = Math.min(this.least[node], steps[n % steps.length]);
    }
  }

  /** The number of processors. */
  get slots(): number {
    return this.firstSlot[this.pools.length];
  }

  /** One lap of a live graph by the list scheduler, in an order that keeps the precedences. */
  listed(): Move[] {
    const { firings, steps, least, firstSlot, pools } = this;
    const poolOf = pools.flatMap(({ processors }, c) => processors.map(() => c));
    const dag = firings.withinLap();
    const { processor, sequences } = listSchedule({
      dag,
      processors: this.slots,
      time: (node, slot) => steps[node * pools.length + poolOf[slot]],
      priority: upwardRanks(dag, (node) => least[node]),
      placement: "append",
    })!;
    const [from, to] = [Array.from(dag.from), Array.from(dag.to)];
    for (const nodes of sequences) nodes.slice(1).forEach((node, i) => (from.push(nodes[i]), to.push(node)));
    return Array.from(topologicalOrder({ nodes: dag.nodes, from, to })!, (node) => {
      const pool = poolOf[processor[node]];
      return {
        actor: firings.actor[node],
        firing: firings.firingOf(node),
        pool,
        seat: processor[node] - firstSlot[pool],
      };
    });
  }
}
