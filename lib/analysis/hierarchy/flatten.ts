/** Replacing subgraphs by their actors (Desnos 2014, section 2.4; Deroui 2019, sections 3.4.2 and 4.4.2). */
import { LimitError, ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type HierarchyModel, pathTo } from "../../model/hierarchy.ts";
import { toTime } from "../../model/time.ts";
import type { Execution } from "./choices.ts";
import { FlatCopy, type Flattening, staysCompact } from "./flat_copy.ts";
import { FlatDraft } from "./flat_draft.ts";
import { tokenCount } from "./level.ts";
import { allLive } from "./live.ts";
import { type Nest, perLevel, requireConsistent, resolve } from "./resolve.ts";
import { settle } from "./settle.ts";
import { Timing } from "./timing.ts";

/** The choices of {@link FlattenOptions.interfaces}. */
export const INTERFACE_MODES = ["blocking", "minimal", "naive"] as const;

/** The options of `flatten()`. */
export interface FlattenOptions {
  /** How many levels of subgraphs to open. A closed one is an actor that lasts as long as its firing. Default: all. */
  readonly depth?: number;
  /** `"hierarchical"` adds Start and End actors that make each subgraph atomic. Default `"relaxed"`. */
  readonly execution?: Execution;
  /**
   * - `"blocking"`, the default, keeps each interface that repeats, discards or holds back tokens. Times are kept.
   * - `"minimal"` keeps only those that repeat or discard, as PREESM does. Actors may then start earlier.
   * - `"naive"` ignores the interfaces' rates, so a subgraph may change how often the actors round it fire.
   */
  readonly interfaces?: typeof INTERFACE_MODES[number];
  /** The most actors to copy, before forks and joins. Default 500,000. */
  readonly maxActors?: number;
}

const MAX_ACTORS = 500_000;

/** Throws, before anything is built, if the copy of `top` would be too large. */
function checkSize(top: Nest, depth: number, most: number, isCompact: typeof staysCompact): void {
  const known = perLevel(() => new Map<string, bigint>());
  const size = (level: Nest, path: string, repeated: boolean, left: number): bigint => {
    const key = `${repeated} ${left}`;
    if (known(level).has(key)) return known(level).get(key)!;
    const compact = isCompact(level, repeated);
    const parts = level.nodes.map(({ child }, a) => {
      const [count, inner] = [level.firings[a], pathTo(path, level.graph.actors[a].name)];
      const each = child && left > 0 ? size(child, inner, repeated || (compact && count > 1n), left - 1) : 1n;
      return { inner, actors: compact ? each : count * each };
    });
    const total = parts.reduce((sum, { actors }) => sum + actors, 0n);
    if (total > most) {
      const { inner, actors } = parts.reduce((largest, part) => part.actors > largest.actors ? part : largest);
      throw new LimitError(
        `flatten() would make over ${most} actors: ${show(inner)} alone becomes ${actors}. Lower the depth, raise ` +
          "maxActors, or ask the hierarchy itself, whose throughput() and latency() do not flatten.",
      );
    }
    known(level).set(key, total);
    return total;
  };
  size(top, "", false, depth);
}

/** Copies a level with interfaces that pass one token at a time, and returns its actors' ends. */
function inline(draft: FlatDraft, level: Nest, path: string): Map<string | undefined, number> {
  const { graph, nodes } = level;
  const positions = new Map<string | undefined, number>();
  const inner = graph.actors.map((actor, a) => {
    const { type, child, configures } = nodes[a];
    const name = pathTo(path, actor.name);
    if (configures || type === "set" || type === "get" || (child && actor.concurrency)) throw needsIteration(name);
    if (child) return inline(draft, child, name);
    positions.set(actor.name, draft.add({ ...actor, name, ...type !== "actor" && { kind: "broadcast" } }, 1n));
  });
  for (const channel of graph.channels) {
    const name = pathTo(path, channel.name);
    const [from, to] = ([[channel.from, channel.fromPort], [channel.to, channel.toPort]] as const)
      .map(([a, port]) => inner[a] ? inner[a].get(port?.name) : positions.get(graph.actors[a].name));
    if (from === undefined || to === undefined) throw needsIteration(name);
    const isWire = (a: number) => nodes[a].type !== "actor" || inner[a] !== undefined;
    const rates = { ...isWire(channel.from) && { produce: [1] }, ...isWire(channel.to) && { consume: [1] } };
    draft.connect({ ...channel, name, from, to, ...rates });
  }
  return positions;
}

function needsIteration(name: string): ModelError {
  return new ModelError(
    `flatten(): ${show(name)} acts once per firing of a subgraph, which naive flattening dissolves. ` +
      'Use interfaces: "minimal".',
  );
}

/** The flat graph of a settled, consistent hierarchy. With `perFiring`, every actor of it fires once. */
export function flattenSettled(top: Nest, options: FlattenOptions & { readonly perFiring?: boolean }): GraphModel {
  const { depth = Infinity, execution, interfaces, maxActors = MAX_ACTORS } = options;
  const isCompact = options.perFiring ? () => false : staysCompact;
  checkSize(top, depth, maxActors, isCompact);
  const draft = new FlatDraft();
  const timing = new Timing(top, "flatten()");
  const closed: Flattening["closed"] = (actor, child, firings) => {
    const live = allLive(child);
    // Each firing of an iteration may overlap the others, but not itself in the next iteration.
    const limit = tokenCount(firings, () => `flatten(): the concurrency limit of ${show(actor.name)}`);
    const time = [live ? toTime(timing.duration(child).time) : 0];
    const position = draft.add({ ...actor, time, concurrency: Math.min(limit, actor.concurrency ?? limit) }, firings);
    if (!live) draft.order(position, position);
    return position;
  };
  // A cycle through a subgraph may starve only because the subgraph is atomic, so a dead hierarchy keeps its guards.
  const guarded = depth > 0 && top.nodes.some(({ child }) => child) && (execution === "hierarchical" || !allLive(top));
  new FlatCopy({ draft, guarded, isCompact, closed }, top, "", 1n, depth);
  draft.dropWires(interfaces === "minimal");
  return draft.freezeWithIteration(top.graph.name);
}

/** An ordinary graph with the same iteration, liveness and data. */
export function flatten(model: HierarchyModel, options: FlattenOptions = {}): GraphModel {
  if (options.interfaces !== "naive") return flattenSettled(settle(requireConsistent(model, "flatten()").top), options);
  if (options.depth !== undefined || options.execution === "hierarchical") {
    throw new ModelError('flatten(): naive flattening opens every level and has no atomic firings. Use "minimal".');
  }
  const { top } = resolve(model);
  checkSize(top, Infinity, options.maxActors ?? MAX_ACTORS, () => true);
  const draft = new FlatDraft();
  inline(draft, top, "");
  draft.dropWires(true);
  return draft.freeze(model.name);
}
