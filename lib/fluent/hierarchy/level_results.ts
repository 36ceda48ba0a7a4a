/** The answers about the levels of a hierarchy: consistency and liveness. */
import type { HierarchyConsistencyData, LevelInfo } from "../../analysis/hierarchy/consistency.ts";
import type { SinkHazard } from "../../analysis/hierarchy/hazards.ts";
import type { HierarchyLivenessData, LevelVerdict } from "../../analysis/hierarchy/live.ts";
import type { Resolved } from "../../analysis/hierarchy/resolve.ts";
import { type Count, toCount } from "../../math/integer.ts";
import type { HierarchyModel } from "../../model/hierarchy.ts";
import { ConsistencyResult } from "../consistency/result.ts";
import { hierarchyEngine as engine } from "../engines.ts";
import { CycleLiveness } from "../liveness/result.ts";

/** Whether every level balances, with a repetition vector for each or the cycle that rules one out. */
export class HierarchyConsistency extends ConsistencyResult<HierarchyConsistencyData> {
  readonly #resolved: Resolved;
  #repetitions: Record<string, Count> | undefined;
  #totals: Record<string, Count> | undefined;

  /** Answers the question for `model`. */
  constructor(model: HierarchyModel, resolved: Resolved) {
    const data = engine.hierarchyConsistency(resolved);
    const present = () => engine.presentHierarchyConsistency(model, resolved.top, data);
    const explain = () => engine.explainHierarchyConsistency(model.name, data);
    super({ data, present, explain, verify: () => engine.verifyLevels(resolved, data) });
    this.#resolved = resolved;
  }

  /** Firings per iteration of the actor's own graph, by path such as `filter/kernel`; `null` if inconsistent. */
  get repetitions(): Readonly<Record<string, Count>> | null {
    if (!this.consistent) return null;
    return this.#repetitions ??= engine.byPath(this.#resolved.top, ({ level }, a) => toCount(level.firings[a]), 0);
  }

  /** Firings per iteration of the top graph, by path; `null` if inconsistent. */
  get totalRepetitions(): Readonly<Record<string, Count>> | null {
    if (!this.consistent) return null;
    return this.#totals ??= engine.byPath(
      this.#resolved.top,
      (use, a) => toCount(use.repeats * use.level.firings[a]),
      0,
    );
  }

  /** Each distinct graph, after its subgraphs, with its repetitions and what passes its interfaces. */
  get levels(): readonly LevelInfo[] {
    return this.data.levels;
  }

  /** Outputs whose overwriting wastes firings or leaves writes unordered. Each is a warning too. */
  get hazards(): readonly SinkHazard[] {
    return this.data.hazards;
  }

  /** The path of the subgraph that holds `conflict`, empty for the top graph; `null` if consistent. */
  get path(): string | null {
    return this.data.path;
  }
}

/** Whether every level can fire for ever, or else the level and the cycle that starve. */
export class HierarchyLiveness extends CycleLiveness<HierarchyLivenessData> {
  /** The verdict on each distinct graph, after those on its subgraphs. */
  get levels(): readonly LevelVerdict[] {
    return this.data.levels;
  }

  /** The path of the subgraph at fault, empty for the top graph; `null` if live. */
  get path(): string | null {
    return this.data.path;
  }
}
