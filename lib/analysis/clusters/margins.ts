/** Repairs the splits of buffers with phases, for which the sizes of Lesparre (2017, Theorem 19) can miss the period. */
import type { Budget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { type Margin, NO_MARGIN, splitBuffers } from "../../transform/split.ts";
import type { CriticalCycle } from "../throughput/critical_cycle.ts";
import { throughput } from "../throughput/throughput.ts";
import type { Prepared } from "./prepared.ts";
import { cutEdges } from "./transfers.ts";
import type { MemoryEdge } from "./weights.ts";

/** Most graphs need no repair, so a large one must not wait long to learn that. The recheck finds what is missed. */
const MOST_SECONDS = 2;

function hasPhases({ actors, channels }: GraphModel, { channel, from, to }: MemoryEdge): boolean {
  return actors[from].time.length + actors[to].time.length > 2 || channels[channel].threshold !== undefined;
}

/** What the cycle lacks on one cut buffer. Space comes first, since data tokens can change what is computed. */
function lackOn(
  { links }: CriticalCycle,
  edgeOfTransfer: ReadonlyMap<string, MemoryEdge>,
): { edge: MemoryEdge; part: keyof Margin } | undefined {
  const touching = links.filter(({ kind, from, to }) =>
    kind !== "concurrency" && (edgeOfTransfer.has(from) || edgeOfTransfer.has(to))
  );
  const link = touching.find(({ kind }) => kind === "space") ?? touching[0];
  if (!link) return undefined;
  const edge = edgeOfTransfer.get(link.from) ?? edgeOfTransfer.get(link.to)!;
  return { edge, part: link.kind === "data" ? "tokens" : edgeOfTransfer.has(link.from) ? "producer" : "consumer" };
}

/**
 * Widens the cut buffers on the critical cycle, a step at a time, until the mapped graph keeps its period. `prepared`
 * itself comes back if it needs no repair, if the uncut graph or the network is too slow, or if the time runs out.
 */
export function withMargins(mapping: MappingModel, prepared: Prepared, where: string, whole: Budget): Prepared {
  const { graph, pace } = prepared;
  let cut = pace && cutEdges(mapping, prepared, where);
  if (!pace || !cut?.some((edge) => hasPhases(graph, edge))) return prepared;
  if (cut.some(({ split }) => split.allowedTime !== undefined)) return prepared;
  const budget = whole.part(Math.min(1, MOST_SECONDS / whole.remaining));
  const margins = new Map(pace.margins);
  const widened = { ...prepared, pace: { ...pace, margins } };
  for (let round = 0; !budget.spent(); round++, cut = cutEdges(mapping, widened, where)!) {
    const mapped = splitBuffers(graph, new Map(cut.map(({ channel, split }) => [channel, split])));
    const { upperBound, lowerBound, criticalCycle } = throughput(mapped, {}, budget);
    if (upperBound?.le(pace.period)) return round === 0 ? prepared : widened;
    if (!criticalCycle || !lowerBound?.gt(pace.period)) break;
    if (round === 0 && !throughput(graph, {}, budget).upperBound?.le(pace.period)) break;
    const moving = cut.filter(({ split }) => split.step > 0);
    const transfers = new Map(moving.map((edge, i) => [mapped.actors[graph.actors.length + i].name, edge]));
    const lack = lackOn(criticalCycle, transfers);
    if (!lack) break;
    const { name } = graph.channels[lack.edge.channel];
    const margin = margins.get(name) ?? NO_MARGIN;
    margins.set(name, { ...margin, [lack.part]: margin[lack.part] + lack.edge.split.step });
  }
  return prepared;
}
