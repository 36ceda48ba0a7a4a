/** The answer of a scenario's `schedule()`. */
import type { FiringScheduleData } from "../../analysis/virtual_dag/schedule.ts";
import { show } from "../../base/text.ts";
import type { Deployment } from "../../model/deployment.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { ResultParts } from "../display/result.ts";
import { preesmEngine as engine } from "../engines.ts";
import type { Mapping } from "../mapping/mapping.ts";
import { keepingPeriod, noMapping } from "../mapping/of_schedule.ts";
import { FiringSchedule } from "../virtual_dag/schedule.ts";

/** One iteration of a scenario on its platform. */
export class PreesmSchedule extends FiringSchedule {
  readonly #graph: GraphModel | undefined;
  readonly #deployment: Deployment;
  #mapping: Mapping | undefined;

  /** Wraps the answer. `graph` has an actor per firing, and is absent on deadlock. */
  constructor(parts: ResultParts<FiringScheduleData>, graph: GraphModel | undefined, deployment: Deployment) {
    super(parts);
    this.#graph = graph;
    this.#deployment = deployment;
  }

  /**
   * The schedule as static orders, on a graph whose actors are its `firings`. On first use it is built, and analysed to
   * show that its period is at most the makespan. Transfers wait for each other there, so one iteration may take longer.
   *
   * @throws {ModelError} with the reason if there is none: on deadlock, with `copies`, or if transfers slow it down.
   */
  get mapping(): Mapping {
    if (this.#mapping) return this.#mapping;
    const [graph, deployment, data] = [this.#graph, this.#deployment, this.data];
    if (!graph || !data.makespan) throw noMapping("the application deadlocks. Its liveness() says what would free it.");
    const copy = engine.firstCopy(data, graph, deployment);
    if (copy !== undefined) {
      throw noMapping(`${show(copy)} takes time to copy, which a mapping does not count. Leave out the option copies.`);
    }
    return this.#mapping = keepingPeriod(
      engine.scheduledMapping(data, graph, deployment),
      data.makespan,
      "In a mapping, transfers take time and wait for each other. Call mapping().findMapping(), which counts that.",
    );
  }
}
