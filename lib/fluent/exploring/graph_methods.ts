/** Asking a graph what to change. */
import type { BottleneckData } from "../../analysis/bottlenecks/bottlenecks.ts";
import type { CapacityLever, Lever, TimeLever } from "../../analysis/bottlenecks/levers.ts";
import type { ThroughputStatus } from "../../analysis/throughput/throughput.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { Result, type ResultParts } from "../display/result.ts";
import { exploringEngine as engine } from "../engines.ts";
import type { Graph } from "../graph/graph.ts";
import { GraphDagMethods } from "../virtual_dag/graph_methods.ts";

/** For each time and capacity, the range in which the period stays and the most that changing it gains. */
export class Bottlenecks extends Result<BottleneckData> {
  readonly #apply: (lever: Lever) => Graph;

  /** Wraps the answer. */
  constructor(parts: ResultParts<BottleneckData>, apply: (lever: Lever) => Graph) {
    super(parts);
    this.#apply = apply;
  }

  /** That of `throughput()`. Only a live graph has levers. */
  get status(): ThroughputStatus {
    return this.data.status;
  }

  /** The present period, as `throughput()` gives it. */
  get period(): Rational | null | undefined {
    return this.data.period;
  }

  /** All times and capacities: by falling gain, and then with the least room first. */
  get levers(): readonly Lever[] {
    return this.data.levers;
  }

  /** The levers of the times, by actor. */
  get times(): Readonly<Record<string, TimeLever>> {
    return keyedByName(this.levers.filter((lever) => lever.kind === "time"), (lever) => lever);
  }

  /** The levers of the capacities, by bounded channel. */
  get capacities(): Readonly<Record<string, CapacityLever>> {
    return keyedByName(this.levers.filter((lever) => lever.kind === "capacity"), (lever) => lever);
  }

  /** The single change that gains most; `null` if none gains. */
  get best(): Lever | null {
    return this.levers[0]?.gain.gt(0) ? this.levers[0] : null;
  }

  /** The graph after the best change; `null` if there is none. */
  get improved(): Graph | null {
    return this.best && this.#apply(this.best);
  }
}

/** The method of a graph that ranks what to change. */
export abstract class ExploringMethods extends GraphDagMethods {
  /**
   * Finds, for each actor's time and each capacity, how far it can move alone before the self-timed period does, and
   * the least period that it can give. Exact. It takes a few throughput analyses per actor, and logarithmically many
   * per capacity; if a limit comes first, the levers that are there are still exact.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("mixer", { concurrency: 1 })
   *   .actor("a", { time: 100 })
   *   .actor("b", { time: 300 })
   *   .channel("a", "b", { produce: 20, consume: 50 });
   * const { best, times } = g.bottlenecks();
   * console.assert(`${best?.name} ${best?.best} ${best?.bestPeriod} ${times.a.most}` === "b 250 500 120");
   * ```
   */
  bottlenecks(options?: BudgetOptions): Bottlenecks {
    const [{ model }, limits] = [this, check.options(options, "bottlenecks()", budgetChecks)];
    const { data, base } = withBudget("Bottlenecks", limits, (budget) => engine.bottlenecks(model, budget));
    return new Bottlenecks(
      {
        data,
        present: () => engine.presentBottlenecks(model, data, base),
        verify: () => engine.verifyBottlenecks(model, data),
      },
      (lever) => this.derive(engine.pulled(model, lever)) as ExploringMethods as Graph,
    );
  }
}
