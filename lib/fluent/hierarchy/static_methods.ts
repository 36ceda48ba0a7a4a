/** The questions about a hierarchy at its present parameter values. */
import { type Execution, EXECUTIONS } from "../../analysis/hierarchy/choices.ts";
import type { FlattenOptions } from "../../analysis/hierarchy/flatten.ts";
import type { PeriodMethod } from "../../analysis/hierarchy/throughput.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { hierarchyEngine as engine } from "../engines.ts";
import { Graph } from "../graph/graph.ts";
import { HierarchyBuilder } from "./builder.ts";
import { HierarchyConsistency, HierarchyLiveness } from "./level_results.ts";
import { FlatteningCost, HierarchyLatency, HierarchyThroughput, Speedup, Workload } from "./timing_results.ts";

/** The options of a hierarchy's `throughput()`. */
export interface HierarchyThroughputOptions extends BudgetOptions {
  /** Default `"relaxed"`, unless the method is `"schedule-replace"`. */
  readonly execution?: Execution;
  /** Default: the exact method without flattening for that execution. */
  readonly method?: PeriodMethod;
}

/** The options of a hierarchy's `latency()`. */
export interface HierarchyLatencyOptions extends BudgetOptions {
  /** Default `"relaxed"`. With `"hierarchical"`, each firing of a subgraph is atomic. */
  readonly execution?: Execution;
  /** Default `"levels"`, which does not flatten. */
  readonly method?: "levels" | "flat";
}

/** The options of `speedup()`. */
export interface SpeedupOptions extends BudgetOptions {
  /** The numbers of processors. Default: from 1 to the most that can be busy at once. */
  readonly processors?: readonly number[];
  /** The path of a subgraph, to schedule one firing of it. Default: an iteration of the top graph. */
  readonly subgraph?: string;
  /** Default `"relaxed"`. With `"hierarchical"`, each firing of a subgraph is atomic. */
  readonly execution?: Execution;
}

const execution = check.oneOf(EXECUTIONS);

/** The methods of a hierarchy that evaluate its parameters once, and then treat it as an IBSDF graph. */
export abstract class StaticMethods extends HierarchyBuilder {
  /**
   * Solves the balance equations of each level on its own, and scales each until its interfaces are served (Piat et
   * al. 2009). It also warns of outputs that are overwritten. Exact; linear in the distinct graphs.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const body = hierarchy("rows").input("in", { rate: 64 }).actor("row").channel("in", "row", { consume: 8 });
   * const top = hierarchy("top").actor("read").subgraph("block", body).channel("read", "block", { produce: 128 });
   * console.assert(top.consistency().repetitions?.["block/row"] === 8);
   * ```
   */
  consistency(options?: Record<string, never>): HierarchyConsistency {
    check.options(options, "consistency()", {});
    return new HierarchyConsistency(this.model, engine.resolve(this.model));
  }

  /**
   * Decides liveness level by level, with each subgraph as an atomic actor (Piat et al. 2009). Tokens inside a subgraph
   * therefore never free a cycle of its parent. Exact; it costs a graph's `liveness()` per distinct graph.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const pass = hierarchy("pass").input("in").output("out").channel("in", "out", { tokens: 1 });
   * console.assert(hierarchy("top").subgraph("h", pass).channel("h", "h").liveness().live === false);
   * ```
   */
  liveness(options?: BudgetOptions): HierarchyLiveness {
    const limits = check.options(options, "liveness()", budgetChecks);
    const [{ model }, resolved] = [this, engine.resolve(this.model)];
    const { data, answers } = withBudget("Liveness", limits, (budget) => engine.hierarchyLiveness(resolved, budget));
    return new HierarchyLiveness({
      data,
      present: () => engine.presentHierarchyLiveness(model, resolved, data, answers),
      explain: () => engine.explainHierarchyLiveness(model.name, resolved, data, answers),
      verify: () => engine.verifyLevelVerdicts(resolved, data, answers),
    });
  }

  /**
   * Finds the period of the top graph on unlimited processors, without flattening. The default is exact, and equals the
   * period of `flatten()`. Hierarchical execution uses Schedule-Replace (Deroui 2019); relaxed execution replaces each
   * subgraph by its longest paths. The work grows with the firings of each distinct graph, not with their product.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const pipe = hierarchy("pipe").input("in").output("out").actor("x", { time: 3 })
   *   .channel("in", "x").channel("x", "out");
   * const loop = hierarchy("loop").subgraph("h", pipe).channel("h", "h", { tokens: 2 });
   * console.assert(String(loop.throughput().period) === "3/2");
   * console.assert(String(loop.throughput({ execution: "hierarchical" }).period) === "3");
   * ```
   */
  throughput(options?: HierarchyThroughputOptions): HierarchyThroughput {
    const checks = { execution, method: check.oneOf(engine.PERIOD_METHODS), ...budgetChecks };
    const given = check.options(options, "throughput()", checks, { mode: "execution" });
    const [{ model }, resolved] = [this, engine.resolve(this.model)];
    const data = withBudget("Throughput", given, (budget) => engine.hierarchyThroughput(resolved, given, budget));
    return new HierarchyThroughput({
      data,
      present: () => engine.presentHierarchyThroughput(model, resolved.top, data),
      verify: () => engine.verifyPeriod(resolved, data),
    });
  }

  /**
   * Finds how long the first iteration takes on unlimited processors, and a critical path: by H-CPM for relaxed and by
   * H-SE for hierarchical execution (Deroui 2019). Exact; linear in each distinct graph's firings times its inputs.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const body = hierarchy("body").input("in").actor("x", { time: 3 }).channel("in", "x");
   * const top = hierarchy("top").actor("a", { time: 2 }).subgraph("h", body).channel("a", "h", { produce: 8 });
   * console.assert(String(top.latency().latency) === "5");
   * ```
   */
  latency(options?: HierarchyLatencyOptions): HierarchyLatency {
    if (Object(options).from !== undefined || Object(options).to !== undefined) {
      throw new UsageError(
        "latency() of a hierarchy is the time of its first iteration, and takes no from or to. Between two actors, " +
          "call flatten().latency({ from, to }) with their paths.",
      );
    }
    const checks = { execution, method: check.oneOf(engine.LATENCY_METHODS), ...budgetChecks };
    const given = check.options(options, "latency()", checks, { mode: "execution" });
    const [{ model }, resolved] = [this, engine.resolve(this.model)];
    const data = withBudget("Latency", given, (budget) => engine.hierarchyLatency(resolved, given, budget));
    return new HierarchyLatency({
      data,
      present: () => engine.presentHierarchyLatency(model, resolved.top, data),
      verify: () => engine.verifyLatency(resolved, data),
    });
  }

  /**
   * Adds up the execution times of one iteration, which is the latency on one processor, and gives each subgraph's and
   * actor's share (Deroui 2019). Exact.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const pair = hierarchy("pair").actor("a", { time: 2 }).actor("b").channel("a", "b", { produce: 3 });
   * console.assert(String(pair.workload().total) === "5");
   * ```
   */
  workload(options?: Record<string, never>): Workload {
    check.options(options, "workload()", {});
    const resolved = engine.requireConsistent(this.model, "workload()");
    const data = engine.workload(resolved);
    const present = () => engine.presentWorkload(this.name, data);
    return new Workload({ data, present, verify: () => engine.verifyWorkload(resolved, data) });
  }

  /**
   * Schedules one iteration on 1, 2, 3, ... equal processors, which gives the profile of a moldable task (Deroui 2019).
   * It flattens, and uses list schedules with the longest remaining path first. Each comes with a lower bound.
   *
   * @throws {ModelError} if the hierarchy is inconsistent or deadlocks.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const fan = hierarchy("fan").actor("a").actor("b", { time: 2 }).channel("a", "b", { produce: 3 });
   * console.assert(String(fan.speedup().points.map((point) => point.makespan)) === "7,5,3");
   * ```
   */
  speedup(options?: SpeedupOptions): Speedup {
    const checks = { processors: check.list(check.positive, 1), subgraph: check.name, execution, ...budgetChecks };
    const given = check.options(options, "speedup()", checks, { cores: "processors" });
    const { top, warnings } = engine.requireConsistent(this.model, "speedup()");
    const level = engine.requireLive(
      given.subgraph ? engine.levelAt(top, given.subgraph, "speedup()") : top,
      "speedup()",
    );
    const { data, evidence } = withBudget("Speed-up", given, (budget) => engine.speedup(level, given, budget));
    const present = () => engine.presentSpeedup(given.subgraph ?? this.name, data);
    return new Speedup({ data: { ...data, warnings }, present, verify: () => engine.verifySpeedup(data, evidence) });
  }

  /**
   * Replaces subgraphs by their actors, named by path as in `filter/kernel`. Interfaces become broadcasts and round
   * buffers. The graph has the same iteration, liveness, period and data, and keeps kinds, ports and token sizes.
   *
   * Where tokens must not pass from one firing of a subgraph to the next, its actors are copied per firing, as in
   * `filter/kernel[3]`.
   *
   * @throws {ModelError} if a level is inconsistent.
   * @throws {LimitError} at once, if the graph would pass `maxActors`.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const body = hierarchy("body").input("in").actor("x").channel("in", "x");
   * const top = hierarchy("top").actor("a").subgraph("h", body).channel("a", "h", { produce: 3 });
   * console.assert(top.flatten().consistency().repetitions?.["h/x"] === 3);
   * ```
   */
  flatten(options?: FlattenOptions): Graph {
    const given = check.options(options, "flatten()", {
      depth: check.orInfinity(check.natural),
      execution,
      interfaces: check.oneOf(engine.INTERFACE_MODES),
      maxActors: check.positive,
    }, { mode: "execution", naive: "interfaces" });
    return new Graph(engine.flatten(this.model, given), [...this.loadWarnings, ...engine.resolve(this.model).warnings]);
  }

  /** Counts the firings of the flat graph per depth, without building it, beside those of the distinct levels. Exact. */
  flatteningCost(options?: Record<string, never>): FlatteningCost {
    check.options(options, "flatteningCost()", {});
    const resolved = engine.requireConsistent(this.model, "flatteningCost()");
    const data = engine.flatteningCost(resolved);
    const present = () => engine.presentCost(this.name, data);
    return new FlatteningCost({ data, present, verify: () => engine.verifyCost(resolved, data) });
  }

  /**
   * The IBSDF graph for the present parameter values: numbers for all expressions, and nothing that is switched off.
   *
   * @throws {ModelError} if an actor sets a parameter at run time.
   */
  toStatic(): this {
    return this.derive(engine.toStatic(engine.resolve(this.model).top, "toStatic()"));
  }

  /**
   * Like `toStatic()`, after each subgraph has run as far as it can without input and has handed its output to its
   * parent (Deroui 2019). The relaxed period stays the same. Only tokens with `"private"` persistence move.
   */
  retimed(): this {
    const top = engine.requireLive(engine.requireConsistent(this.model, "retimed()").top, "retimed()");
    return this.derive(engine.toStatic(engine.retime(top), "retimed()"));
  }
}
