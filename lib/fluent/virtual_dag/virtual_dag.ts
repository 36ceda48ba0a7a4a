/** The virtual DAG as users meet it. */
import { type Execution, EXECUTIONS } from "../../analysis/hierarchy/choices.ts";
import type { Resolved } from "../../analysis/hierarchy/resolve.ts";
import type { Descent } from "../../analysis/virtual_dag/dependencies.ts";
import type { FiringScheduleData } from "../../analysis/virtual_dag/schedule.ts";
import type { OutputDelays } from "../../analysis/virtual_dag/tokens.ts";
import type { GreedyMethod } from "../../analysis/virtual_dag/variants.ts";
import type { DagSemantics, Scope } from "../../analysis/virtual_dag/virtual_dag.ts";
import * as check from "../../base/check.ts";
import { confirm, UsageError } from "../../base/errors.ts";
import { indexByName, lookUp } from "../../base/names.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { type Count, toCount } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { Displayable } from "../display/displayable.ts";
import { Drawing } from "../display/drawing.ts";
import { Result } from "../display/result.ts";
import { virtualDagEngine as engine } from "../engines.ts";
import type { Graph } from "../graph/graph.ts";
import { DagComparison, DependencyMatrix } from "./results.ts";
import { FiringSchedule } from "./schedule.ts";

/** The options of `virtualDag()`. */
export interface VirtualDagOptions {
  /** Default `"relaxed"`. With `"hierarchical"`, each firing of a subgraph is atomic. */
  readonly execution?: Execution;
  /** Whether initial tokens before an output leave first (`"fifo"`, the default) or are `"ignored"`. */
  readonly outputDelays?: OutputDelays;
}

/** The options of `dependencies()`. */
export interface DependencyOptions {
  /** How many levels of subgraphs to follow tokens into. Default: all, or none under hierarchical execution. */
  readonly depth?: number;
  /** The firings, from 0. Default: all, up to the first 1,000. */
  readonly firings?: readonly number[];
}

/** The options of `ribbon()`. */
export interface RibbonOptions extends Pick<DependencyOptions, "depth"> {
  /** The firing to stress, from 0. Default 0. */
  readonly firing?: number;
  /** The input channel. Default: the actor's first. */
  readonly channel?: string;
}

/** The options of a virtual DAG's `schedule()`. */
export interface GreedyOptions extends BudgetOptions {
  /** How many equal processors there are. Default: as many as can be used. */
  readonly processors?: number;
  /** Default `"relaxed"`, or `"standard"` under hierarchical execution. `"explicit"` follows the DAG's execution. */
  readonly method?: GreedyMethod;
}

interface VirtualDagData extends Outcome {
  readonly firings: Count;
  readonly nodes: number;
  readonly edges: number;
}

const depth = check.orInfinity(check.natural);
const greedyChecks = { processors: check.orInfinity(check.whole(1, 1_000_000)), ...budgetChecks };

/** The single-rate DAG of one iteration, whose edges are computed when they are asked for. */
export class VirtualDag extends Result<VirtualDagData> {
  readonly #resolved: Resolved;
  readonly #top: Scope;
  readonly #semantics: DagSemantics;
  readonly #wrap: (model: GraphModel) => Graph;

  /** Users call `virtualDag()` instead. */
  constructor(resolved: Resolved, options: unknown, wrap: (model: GraphModel) => Graph) {
    const checks = { execution: check.oneOf(EXECUTIONS), outputDelays: check.oneOf(engine.OUTPUT_DELAYS) };
    const given = check.options(options, "virtualDag()", checks, { mode: "execution" });
    const semantics = { execution: "relaxed", outputDelays: "fifo", ...given } as const;
    const [top, count] = [engine.virtualDag(engine.settle(resolved.top)), engine.firingCount(resolved.top)];
    const data: VirtualDagData = {
      guarantee: "exact",
      complete: true,
      semantics: `one iteration; ${semantics.execution} execution; delays before outputs: ${semantics.outputDelays}`,
      warnings: resolved.warnings,
      firings: toCount(count),
      ...engine.storedBy(top.plan),
    };
    const verify = () => {
      engine.requireSmall(resolved.top, "verify()");
      engine.verifyPredecessors(top, semantics, count, engine.explicitDag(top.plan.level, semantics));
    };
    super({ data, present: () => engine.presentVirtualDag(resolved.top.graph.name, data), verify });
    this.#resolved = resolved;
    this.#top = top;
    this.#semantics = semantics;
    this.#wrap = wrap;
  }

  /** How many firings of ordinary actors one iteration has. */
  get firings(): Count {
    return this.data.firings;
  }

  /**
   * The firings that must end before `firing` starts, through every interface. Firings are named by their path with
   * numbers from 0, as in `filter[1]/kernel[3]`; an actor that fires once needs no number.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("B").actor("D").channel("B", "D", { produce: 4, consume: 3 });
   * console.assert(String(g.virtualDag().predecessors("D[1]")) === "B[0],B[1]");
   * ```
   */
  predecessors(firing: string): string[] {
    return engine.predecessors(
      engine.firingNamed(this.#top, check.name(firing, "predecessors(): the firing")),
      this.#semantics,
    );
  }

  /**
   * The dependency matrix of the actor, subgraph or output interface at `path`: for each input channel and firing, the
   * writers of the first and the last token that it reads. Exact, in O(depth) time per entry.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("B").actor("D").channel("B", "D", { produce: 4, consume: 3 });
   * console.assert(g.virtualDag().dependencies("D").intervals[0][2]?.last.firings[0] === 2);
   * ```
   */
  dependencies(path: string, options?: DependencyOptions): DependencyMatrix {
    const given = check.options(options, "dependencies()", { depth, firings: check.list(check.natural, 1) });
    const reader = engine.locate(this.#resolved.top, check.name(path, "dependencies(): the actor"), "dependencies()");
    const descent = this.#descent(given.depth);
    const data = engine.dependencies(reader, path, descent, given.firings);
    const verify = () => engine.verifyDependencies(data, reader, descent);
    return new DependencyMatrix({ data, present: () => engine.presentDependencies(data), verify });
  }

  /** Draws the tokens that one firing of the actor at `path` reads, with their writers on each level. */
  ribbon(path: string, options?: RibbonOptions): Displayable {
    const given = check.options(options, "ribbon()", { depth, firing: check.natural, channel: check.name });
    const reader = engine.locate(this.#resolved.top, check.name(path, "ribbon(): the actor"), "ribbon()");
    const [inputs, descent, firing] = [engine.dataInputs(reader), this.#descent(given.depth), given.firing ?? 0];
    if (inputs.length === 0) throw new UsageError(`ribbon(): ${show(path)} reads no channel. Name an actor that does.`);
    const rows = indexByName(inputs);
    const row = lookUp(rows, given.channel ?? inputs[0].name, "input channel", "ribbon()");
    const [interval] = engine.dependencies(reader, path, descent, [firing]).intervals[row];
    const strips = engine.ribbon(reader.level, inputs[row], firing, descent);
    return new Drawing(() => engine.presentRibbon(`${path}[${firing}]`, interval, strips));
  }

  /**
   * Schedules one iteration on equal processors, by placing again and again the first actor whose next firing has all
   * its predecessors placed, on the processor that is free first. A heuristic with a lower bound, in about
   * O(firings × inputs × depth × log firings) time. Communication, forks and joins are free.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const fan = graph("fan").actor("a").actor("b", { time: 2 }).channel("a", "b", { produce: 4 });
   * console.assert(String(fan.virtualDag().schedule({ processors: 2 }).makespan) === "5");
   * ```
   */
  schedule(options?: GreedyOptions): FiringSchedule {
    const checks = { method: check.oneOf(engine.GREEDY_METHODS), ...greedyChecks };
    const given = check.options(options, "schedule()", checks, { variant: "method", cores: "processors" });
    const { method = this.#semantics.execution === "relaxed" ? "relaxed" : "standard", processors = Infinity } = given;
    const { top, warnings } = this.#resolved;
    const { schedule } = withBudget(
      "Schedule",
      given,
      (b) => engine.runVariant(top, this.#semantics, { method, processors }, b),
    );
    return new FiringSchedule({
      data: { ...schedule, warnings },
      present: () =>
        engine.presentFiringSchedule(top.graph.name, `Greedy schedule of ${top.graph.name}, ${method}`, top, schedule),
      verify: () => this.#verifySchedule(method, schedule),
    });
  }

  /** Runs the three variants of `schedule()`, and tells what each stores, how long it takes and what it finds. */
  compare(options?: Omit<GreedyOptions, "method">): DagComparison {
    const { processors = Infinity, ...limits } = check.options(options, "compare()", greedyChecks);
    const { top, warnings } = this.#resolved;
    const runs = withBudget(
      "Comparison",
      limits,
      (budget) =>
        engine.GREEDY_METHODS.map((method, done) =>
          engine.runVariant(
            top,
            this.#semantics,
            { method, processors },
            budget.part(1 / (engine.GREEDY_METHODS.length - done)),
          )
        ),
    );
    const [complete, variants] = [runs.every(({ schedule }) => schedule.complete), runs.map(({ cost }) => cost)];
    const semantics = "greedy schedules of one iteration on equal processors; times are measured once";
    const data = { guarantee: "heuristic", complete, semantics, warnings, variants } as const;
    const verify = () =>
      runs.forEach(({ schedule, cost }) => {
        confirm(String(cost.makespan) === String(schedule.makespan), "a makespan is not that of its schedule.");
        this.#verifySchedule(cost.method, schedule);
      });
    return new DagComparison({ data, present: () => engine.presentComparison(top.graph.name, data), verify });
  }

  /** The stored DAG: a graph with an actor per firing, and with forks and joins where firings share tokens. */
  explicit(): Graph {
    engine.requireSmall(this.#resolved.top, "explicit()");
    return this.#wrap(
      engine.dagGraph(this.#resolved.top.graph.name, engine.explicitDag(this.#top.plan.level, this.#semantics)),
    );
  }

  #descent(levels: number | undefined): Descent {
    const { execution, outputDelays } = this.#semantics;
    return { depth: levels ?? (execution === "relaxed" ? Infinity : 0), outputDelays };
  }

  #verifySchedule(method: GreedyMethod, schedule: FiringScheduleData): void {
    if (schedule.deadlock) engine.verifyDeadlock(this.#resolved);
    else engine.verifyVariant(this.#resolved.top, this.#semantics, method, schedule);
  }
}
