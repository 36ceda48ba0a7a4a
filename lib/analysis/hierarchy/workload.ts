/** The single-core latency, and each actor's share of it (Deroui 2019, section 5.2). */
import type { Outcome } from "../../base/outcome.ts";
import { bigSum, type Count, toCount } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { toTicks } from "../../model/time.ts";
import { nestTickScale } from "./events.ts";
import { type Nest, type Resolved, totalOver, usesOf } from "./resolve.ts";

/** The work of one actor or subgraph. */
export interface WorkShare {
  /** Its path. */
  readonly path: string;
  /** The path of the subgraph that holds it; empty at the top. */
  readonly parent: string;
  /** Whether it is a subgraph, whose work is that of its actors. */
  readonly subgraph: boolean;
  /** Its firings per iteration of the top graph. */
  readonly firings: Count;
  /** The single-core time of one firing; for phases, their mean. */
  readonly time: Rational;
  /** `firings` times `time`. */
  readonly work: Rational;
  /** Its part of all work, from 0 to 1. */
  readonly share: Rational;
}

/** The answer to the workload question. */
export interface WorkloadData extends Outcome {
  readonly total: Rational;
  /** From the top down. Whole graphs are left out once there are {@link MOST_SHARES}. */
  readonly shares: readonly WorkShare[];
}

const MOST_SHARES = 20_000;

function ownTicks({ graph, firings }: Nest, a: number, scale: bigint): bigint {
  const { time } = graph.actors[a];
  return firings[a] / BigInt(time.length) * bigSum(time.map((phase) => toTicks(phase, scale)));
}

/** The sum of all execution times of one iteration, and how it divides. */
export function workload({ top, warnings }: Resolved): WorkloadData {
  const scale = nestTickScale(top);
  const ticksOf = totalOver((level, a) => ownTicks(level, a, scale));
  const total = Rational.of(ticksOf(top), scale);
  const shares: WorkShare[] = [];
  const caveats: string[] = [];
  for (const { path: parent, level, repeats } of usesOf(top)) {
    if (shares.length >= MOST_SHARES) {
      caveats.push(`Only the upper ${shares.length} actors are listed. The total counts all.`);
      break;
    }
    level.nodes.forEach(({ type, child }, a) => {
      if (type !== "actor") return;
      const firings = repeats * level.firings[a];
      const work = Rational.of(child ? firings * ticksOf(child) : repeats * ownTicks(level, a, scale), scale);
      const share = total.eq(0) ? Rational.ZERO : work.div(total);
      const path = pathTo(parent, level.graph.actors[a].name);
      shares.push({ path, parent, subgraph: !!child, firings: toCount(firings), time: work.div(firings), work, share });
    });
  }
  const semantics = "one iteration on one processor, without communication";
  return { guarantee: "exact", complete: true, semantics, warnings: [...warnings, ...caveats], total, shares };
}
