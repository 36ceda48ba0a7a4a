/** The packing question: which actors share a cluster, so that few clusters are used and none overflows. */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import type { MappingModel } from "../../model/mapping.ts";
import type { PackingMethod } from "./choices.ts";
import { withMargins } from "./margins.ts";
import { memoryWeights } from "./weights.ts";
import { pack } from "./pack.ts";
import { clustersOf, pinnedGroups } from "./places.ts";
import { type Preparation, type Prepared, semanticsOf, summarise } from "./prepared.ts";
import { type SlowLink, slowLinks, splitWarnings } from "./transfers.ts";

/** Actors that must share a cluster, and take more memory than it has. */
export interface Misfit {
  /** Their names. */
  readonly actors: readonly string[];
  /** The cluster that they are assigned to; `null` if they are too large for every one. */
  readonly cluster: string | null;
  /** The bytes that they take. */
  readonly memory: number;
  /** The bytes of that cluster, or of the largest. */
  readonly capacity: number;
  /** The bytes that are missing. */
  readonly excess: number;
}

/** The answer to the packing question. */
export interface PackingData extends Outcome, Preparation {
  readonly method: PackingMethod;
  readonly fits: boolean | null;
  readonly count: number;
  readonly lowerBound: number;
  readonly places: Readonly<Record<string, string>>;
  readonly misfits: readonly Misfit[];
  readonly unplaced: readonly string[];
  readonly shortfall: number;
  /** The bytes that the application takes with no buffer cut. */
  readonly uncutMemory: number;
  /** All that are too slow to be cut, whether they are or not. */
  readonly slowLinks: readonly SlowLink[];
}

/** How to pack. */
export interface PackingRequest {
  readonly method: PackingMethod;
  readonly seed: number;
  /** The call to name in errors. */
  readonly where: string;
}

/** Packs the prepared graph into the mapping's clusters, around its pins and co-locations. */
export function packing(
  mapping: MappingModel,
  prepared: Prepared,
  request: PackingRequest,
  budget: Budget,
): PackingData {
  const { method, seed, where } = request;
  const { actors } = mapping.graph;
  const [clusters, groups] = [clustersOf(mapping, where), pinnedGroups(mapping, where)];
  const common = { method, semantics: semanticsOf(prepared), ...summarise(prepared) };
  if (prepared.obstacle) {
    const { complete } = prepared;
    const nothing = { count: 0, lowerBound: 0, places: {}, misfits: [], shortfall: 0, uncutMemory: 0, slowLinks: [] };
    const verdict = complete
      ? { guarantee: "exact", fits: false } as const
      : { guarantee: "heuristic", fits: null } as const;
    return { ...common, ...nothing, ...verdict, complete, unplaced: actors.map(({ name }) => name) };
  }
  const weights = memoryWeights(prepared.graph, mapping.platform.network, prepared.pace);
  const packed = pack({ weights, groups, clusters, method, seed }, budget);
  const { problem, solution, oversize, bound, complete } = packed;
  // A sizing that was cut short may be far too generous, so its misfits prove nothing.
  const fits = packed.fits === false && !prepared.complete ? null : packed.fits;
  const placeOf = new Array<string | undefined>(actors.length);
  problem.items.forEach((item, i) => {
    if (solution.binOf[i] < solution.placed) {
      for (const a of item.actors) placeOf[a] = problem.slots[solution.binOf[i]].name;
    }
  });
  const misfits = oversize.map(({ actors: members, pin, bytes, limit }): Misfit => ({
    actors: members.map((a) => actors[a].name),
    cluster: pin?.name ?? null,
    memory: bytes,
    capacity: limit,
    excess: bytes - limit,
  })).sort((a, b) => b.excess - a.excess);
  const cut = weights.edges.filter(({ from, to }) => placeOf[from] && placeOf[to] && placeOf[from] !== placeOf[to]);
  const count = solution.loads.length + misfits.filter(({ cluster }) => cluster === null).length;
  return {
    ...common,
    guarantee: fits === false || (fits && count === bound && (prepared.complete || count <= 1)) ? "exact" : "heuristic",
    complete: complete && prepared.complete,
    warnings: [...prepared.warnings, ...splitWarnings(prepared.graph, cut)],
    fits,
    count,
    lowerBound: fits ? bound : Math.min(bound, count),
    places: Object.fromEntries(actors.flatMap(({ name }, a) => placeOf[a] ? [[name, placeOf[a]]] : [])),
    misfits,
    unplaced: actors.filter((_, a) => !placeOf[a]).map(({ name }) => name),
    shortfall: sum(solution.loads.slice(solution.placed)) + sum(misfits.map(({ excess }) => excess)),
    uncutMemory: sum(weights.own) + sum(weights.edges.map(({ local }) => local)),
    slowLinks: slowLinks(prepared.graph, weights.edges),
  };
}

/** Packs, and packs again as long as the cut buffers turn out to need margins for the period. */
export function packingWithMargins(
  mapping: MappingModel,
  prepared: Prepared,
  request: PackingRequest,
  budget: Budget,
): { prepared: Prepared; data: PackingData } {
  for (;;) {
    const data = packing(mapping, prepared, request, budget);
    if (!data.fits || !prepared.pace) return { prepared, data };
    const widened = withMargins(packedMapping(mapping, prepared, data), prepared, request.where, budget);
    if (widened === prepared) return { prepared, data };
    prepared = widened;
  }
}

/** The mapping with the packing's places, and the capacities and period that they were found for. */
export function packedMapping(mapping: MappingModel, prepared: Prepared, { places }: PackingData): MappingModel {
  return {
    ...mapping,
    graph: prepared.graph,
    places: new Map([...mapping.places, ...Object.entries(places)]),
    ...prepared.pace && { period: prepared.pace.period },
  };
}
