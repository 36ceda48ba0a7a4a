/** Consistency level by level, with a repetition vector for each. */
import type { Outcome } from "../../base/outcome.ts";
import { type Count, toCount } from "../../math/integer.ts";
import type { RateConflict } from "../consistency/consistency.ts";
import { describeHazard, type SinkHazard, sinkHazards } from "./hazards.ts";
import { type Nest, type Resolved, totalOver } from "./resolve.ts";

/** What passes one channel of an interface in one firing of its subgraph. */
export interface InterfaceUse {
  /** The interface's name. */
  readonly name: string;
  /** An input replays its tokens, and an output keeps the last. */
  readonly direction: "input" | "output";
  /** The channel inside the subgraph. */
  readonly channel: string;
  /** The tokens that the parent sees. */
  readonly rate: number;
  /** The tokens that are read or written inside. */
  readonly moved: number;
}

/** One graph of a hierarchy, for one set of parameter values. */
export interface LevelInfo {
  /** The path of its first use; empty for the top graph. */
  readonly path: string;
  /** The name of the graph. */
  readonly graph: string;
  /** Firings per iteration of this graph, by actor or subgraph; `null` if it is inconsistent. */
  readonly repetitions: Readonly<Record<string, Count>> | null;
  /** What passes its interfaces. */
  readonly interfaces: readonly InterfaceUse[];
}

/** The answer to the consistency question. */
export interface HierarchyConsistencyData extends Outcome {
  readonly consistent: boolean;
  /** Each after its subgraphs. */
  readonly levels: readonly LevelInfo[];
  readonly repetitionSum: Count | null;
  readonly path: string | null;
  readonly conflict: RateConflict | null;
  readonly hazards: readonly SinkHazard[];
}

/** What passes each channel of an interface of `level`. */
export function interfaceUses({ graph, nodes }: Nest): InterfaceUse[] {
  return graph.channels.flatMap(({ name: channel, from, to, produce, consume }) =>
    ([[from, "input", produce], [to, "output", consume]] as const)
      .filter(([a, direction]) => nodes[a].type === direction)
      .map(([a, direction, [moved]]) => ({
        name: graph.actors[a].name,
        direction,
        channel,
        rate: nodes[a].rate,
        moved,
      }))
  );
}

function describeLevel(level: Nest): LevelInfo {
  const { instance, graph, nodes, firings, idle, conflict } = level;
  const names = { path: instance.path, graph: instance.definition.name };
  if (conflict) return { ...names, repetitions: null, interfaces: [] };
  const firing = graph.actors.flatMap(({ name }, a) => nodes[a].type === "actor" ? [[name, toCount(firings[a])]] : []);
  const repetitions = Object.fromEntries([...firing, ...idle.map((name) => [name, 0])]);
  return { ...names, repetitions, interfaces: interfaceUses(level) };
}

/** The firings of ordinary actors in one iteration of `top`. */
export function firingCount(top: Nest): bigint {
  return totalOver((level, a) => level.firings[a])(top);
}

/** The repetition vector of every level, or the cycle that rules one out. */
export function hierarchyConsistency({ top, levels, warnings }: Resolved): HierarchyConsistencyData {
  const broken = levels.find(({ conflict }) => conflict);
  const hazards = levels.flatMap((level) => level.conflict ? [] : sinkHazards(level));
  return {
    guarantee: "exact",
    complete: true,
    semantics: "level by level; inputs replay their tokens and outputs keep the last",
    warnings: [...warnings, ...hazards.map(describeHazard)],
    consistent: !broken,
    levels: levels.map(describeLevel),
    repetitionSum: broken ? null : toCount(firingCount(top)),
    path: broken?.instance.path ?? null,
    conflict: broken?.conflict ?? null,
    hazards,
  };
}
