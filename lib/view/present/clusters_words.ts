/** Sentences that the results about clusters share. */
import type { Misfit } from "../../analysis/clusters/packing.ts";
import type { Preparation } from "../../analysis/clusters/prepared.ts";
import type { Recheck } from "../../analysis/clusters/recheck.ts";
import { listOf, plural } from "../../base/text.ts";
import type { MappingModel } from "../../model/mapping.ts";

/** "1 byte" or "2000 bytes". */
export function bytes(count: number): string {
  return plural(count, "byte");
}

/** "actor a", or "actors a, b and 7 more". */
export function actorList(names: readonly string[]): string {
  return `${names.length === 1 ? "actor" : "actors"} ${listOf(names, 4)}`;
}

/** The finding for a graph whose buffers cannot be sized. */
export function obstacleFinding({ graph }: MappingModel, obstacle: string): string {
  return `${graph.name} cannot be mapped: ${obstacle}.`;
}

/** What the worst of `misfits` needs and by how much it is too large, as a clause. */
export function misfitClause(misfits: readonly Misfit[]): string {
  const { actors, cluster, memory, capacity, excess } = misfits[0];
  const need = `${actorList(actors)} ${actors.length === 1 ? "needs" : "need"} ${bytes(memory)}`;
  const others = misfits.slice(1).map((misfit) => `${misfit.cluster ?? listOf(misfit.actors, 2)} by ${misfit.excess}`);
  const rest = others.length > 0 ? `; also over: ${listOf(others, 3)}` : "";
  return `${need}, ${excess} more than the ${capacity} of ${cluster ?? "the largest cluster"}${rest}`;
}

/** Says which buffers were sized and for what, and which splits were widened, if any were. */
export function sizingNotes({ sized, period, margins }: Preparation): string[] {
  const [count, names] = [Object.keys(sized).length, Object.keys(margins)];
  const widened = names.length > 0 ? [`Splitting ${listOf(names, 3)} takes extra room to keep the period.`] : [];
  if (count === 0) return widened;
  const goal = period ? `reach the period ${period}` : "keep the graph live";
  return [
    `${plural(count, "buffer")} had no capacity, and ${count === 1 ? "was" : "were"} sized to ${goal}.`,
    ...widened,
  ];
}

/** What the throughput analysis of the mapped graph found. */
export function recheckNote({ period, target, kept, complete }: Recheck, isPromised: boolean): string {
  if (period === null) return "The mapped graph deadlocks.";
  if (period === undefined) return "The period of the mapped graph is unknown: raise timeLimit to recheck it.";
  const found = `The mapped graph has period ${complete ? "" : "at most "}${period}`;
  if (!target) return `${found}.`;
  const goal = isPromised
    ? `the required ${target}`
    : `the ${complete ? "" : "bound of "}${target} of the uncut buffers`;
  if (kept === null) return `${found}; raise timeLimit to compare it with ${goal}.`;
  if (kept) return `${found}, which keeps ${goal}.`;
  const remedy = isPromised
    ? "Its graph.throughput() shows the critical cycle: enlarge those buffers, or colocate those actors."
    : 'The option { period: "keep" } sizes the cut buffers for throughput.';
  return `${found}, slower than ${goal}. ${remedy}`;
}
