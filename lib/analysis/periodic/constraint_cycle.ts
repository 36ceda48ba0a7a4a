/** The cycle of constraints that decides a periodic schedule. */
import type { ExplicitGraph } from "../../transform/explicit.ts";
import type { Expansion } from "../expansion/expand.ts";
import { countUpTo } from "../expansion/network.ts";
import { type CycleLink, describeLink } from "../throughput/critical_cycle.ts";
import { actorsOn } from "../throughput/firing_cycle.ts";

/** A firing of one block that, in some repetition, waits for a firing of another. Both count within their blocks. */
export interface ConstraintStep extends CycleLink {
  /** The cyclic firing of `from` that must end first. */
  readonly fromFiring: number;
  /** The cyclic firing of `to` that waits. The next step leaves from that actor's next turn with its `fromFiring`. */
  readonly toFiring: number;
}

/** Constraints that together bound the period of a schedule from below, or contradict each other. */
export interface ConstraintCycle {
  /** The names of its actors, each once. */
  readonly actors: readonly string[];
  /** The names of the channels whose tokens or space it waits for, each once. */
  readonly channels: readonly string[];
  /** The constraints, in order. */
  readonly steps: readonly ConstraintStep[];
}

/** Names a cycle of edges of an expansion. */
export function constraintCycle(
  explicit: ExplicitGraph,
  expansion: Expansion,
  cycle: readonly number[],
): ConstraintCycle {
  const { plan, arcs, firstArc, k } = expansion;
  const begin = cycle.findIndex((edge) => edge < arcs.length && arcs.producer[edge] >= 0);
  const steps: ConstraintStep[] = [];
  if (begin < 0) {
    const [actor] = actorsOn(expansion, cycle);
    const fromFiring = k[actor] * plan.network.phases(plan.actors[actor]) - 1;
    steps.push({ ...describeLink(explicit, plan.serial[actor]), fromFiring, toFiring: 0 });
  }
  for (let i = 0, fromFiring = 0; begin >= 0 && i < cycle.length; i++) {
    const edge = cycle[(begin + i) % cycle.length];
    if (edge >= arcs.length) continue;
    if (arcs.producer[edge] >= 0) fromFiring = arcs.producer[edge];
    if (arcs.consumer[edge] < 0) continue;
    const link = describeLink(explicit, plan.channels[countUpTo(firstArc, edge) - 1]);
    steps.push({ ...link, fromFiring, toFiring: arcs.consumer[edge] });
  }
  const channels = steps.filter((step) => step.kind !== "concurrency").map((step) => step.name);
  return { actors: [...new Set(steps.map((step) => step.from))], channels: [...new Set(channels)], steps };
}
