/** Guaranteed timing on shared buses. */
import type { Plant } from "../../analysis/realtime/simulate.ts";
import * as check from "../../base/check.ts";
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { budgetChecks, withBudget } from "../../math/budget.ts";
import {
  applicationChecks,
  type ApplicationOptions,
  applicationsOf,
  aTrigger,
  type TriggerOptions,
} from "../../model/applications.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { findPart } from "../../model/platform_draft.ts";
import { realtimeEngine as engine } from "../engines.ts";
import { SearchMethods } from "../search/mapping_methods.ts";
import { TimingAutomata } from "./automata.ts";
import { sampleChecks, type SimulateTimingOptions, timingChecks, type TimingOptions } from "./options.ts";
import { TimingBounds, TimingSimulation } from "./results.ts";
import { Timing } from "./timing.ts";

/** The methods of a mapping for guaranteed timing on shared buses. */
export abstract class RealTimeMethods extends SearchMethods {
  /** The actors of each application. An application is a connected part of the graph. */
  get applications(): Readonly<Record<string, string[]>> {
    const { model } = this;
    return keyedByName(applicationsOf(model), ({ actors }) => actors.map((a) => model.graph.actors[a].name));
  }

  /** Names a connected part of the graph, or says where the iterations of a named one begin and end. */
  application(name: string, options: ApplicationOptions): this {
    const where = `application(${show(check.name(name, "application(): the name"))})`;
    const given = check.options(options, where, applicationChecks, { from: "source", to: "sink" });
    return this.edit((draft) => draft.application(name, given, where));
  }

  /**
   * Makes each iteration of an application wait for a release. Releases lie `period` to `period + jitter` apart, so
   * jitter accumulates. One release can wait for the source; a further one is lost.
   */
  trigger(application: string, options: TriggerOptions): this {
    const where = `trigger(${show(check.name(application, "trigger(): the application"))})`;
    const trigger = aTrigger(options, where);
    return this.edit((draft) => draft.trigger(application, trigger, where));
  }

  /** Stores every channel that has no memory yet; with `crossing`, only those between the actors' present processors. */
  storeAll(memory: string, options?: { readonly crossing?: boolean }): this {
    const [where, { graph, places, storage }] = ["storeAll()", this.model];
    const name = check.name(memory, `${where}: the memory`);
    const { crossing } = check.options(options, where, { crossing: check.flag });
    const placeOf = (actor: number) => places.get(graph.actors[actor].name) ?? actor;
    const open = graph.channels.filter(({ name, from, to }) =>
      !storage.has(name) && (!crossing || placeOf(from) !== placeOf(to))
    );
    return this.edit((draft) => {
      findPart(draft.parts, name, ["memory", "processor"], where);
      for (const channel of open) draft.store(channel.name, { memory: name }, where);
    });
  }

  /** The mapping with only these applications, as they would run in a time slot of their own. */
  isolate(...applications: readonly (string | readonly string[])[]): this {
    const names = check.list(check.name, 1)(applications.flat(), "isolate(): the applications");
    return this.derive(engine.isolated(this.model, names, "isolate()"));
  }

  /**
   * Replaces actors by one that does their work, which leaves `timing()` fewer states and the same periods and latencies
   * (Fakih 2016). It fires the greatest common divisor of their counts, and its time includes their overheads.
   *
   * @throws {ModelError} unless they follow each other in one static order, and all their channels are private.
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph().actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b", { produce: 2 });
   * const one = mapping(g, platform().processors(1)).order("p0", "a b^2").clusterActors(["a", "b"]);
   * console.assert(one.orders.p0.includes("a+b") && one.graph.actors.length === 1);
   * ```
   */
  clusterActors(actors: readonly string[], options?: { readonly name?: string }): this {
    const where = "clusterActors()";
    const names = check.list(check.name, 2)(actors, `${where}: the actors`);
    const { name = names.join("+") } = check.options(options, where, { name: check.name });
    return this.derive(engine.clusterActors(this.model, names, name, where));
  }

  /**
   * Finds the best and worst period and latency of each application over every run: every length of every delay within
   * its interval, and every order of simultaneous events (Fakih 2016). A period is one gap between two completions, not a
   * mean. A firing reads its ports in turn, computes and writes them in turn, and retries a port that is not ready.
   *
   * Exact, for SDF graphs. The states can grow exponentially with the tiles and the width of the intervals. When the
   * budget ends, `best` and `worst` are `null`, and the result has the values seen and a safe closed-form `bound`.
   * Deadlock and starvation are findings.
   *
   * @throws {ModelError} if an actor has no processor, a channel no memory or route, or a transaction passes its slot.
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("loop").actor("sense", { bestTime: 1, time: 5 }).actor("act", { time: 2 }).channel("sense", "act");
   * const chip = platform().processors(2).memory("ram").bus("bus", { latency: 3 });
   * const design = mapping(g, chip).assign({ sense: "p0", act: "p1" }).storeAll("ram").trigger("loop", { period: 20 });
   * const timing = design.timing({ deadline: 15 });
   * console.assert(String(timing.application().latency.worst) === "13" && timing.meetsDeadline === true);
   * ```
   */
  timing(options?: TimingOptions): Timing {
    const where = "timing()";
    const given = check.options(options, where, timingChecks);
    return withBudget("Timing", given, (budget) => {
      const system = engine.compile(this.model, where);
      return new Timing(system, engine.timing(system, given, budget, where));
    });
  }

  /**
   * Bounds each bus's wait, each actor's response, and each application's period and latency by formulas (Fakih 2016,
   * chapter 2). Safe but loose, and as quick as running one iteration. `verify()` holds them against a simulation.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const design = mapping(graph("lone").actor("a", { time: 4 }), platform().processors(1)).assign("a", "p0");
   * console.assert(String(design.timingBounds().applications.lone.period) === "4");
   * ```
   */
  timingBounds(options?: Record<string, never>): TimingBounds {
    check.options(options, "timingBounds()", {});
    const system = engine.compile(this.model, "timingBounds()");
    const data = engine.closedForm(system);
    return new TimingBounds({
      data,
      present: () => engine.presentClosedForm(data),
      verify: () => engine.verifyClosedForm(system, data),
    });
  }

  /**
   * Follows one of the runs that `timing()` covers, with random delays and ties, and calls a plant after each iteration.
   * What it measures is always within the exact ranges, and guarantees nothing. Linear in the number of events.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pid").actor("a", { bestTime: 1, time: 3 });
   * const design = mapping(g, platform().processors(1)).assign("a", "p0").trigger("pid", { period: 10 });
   * const run = design.simulateTiming({ iterations: 5, plant: ({ start }) => Number(start) });
   * console.assert(run.applications.pid.outputs.join() === "10,20,30,40,50");
   * ```
   */
  simulateTiming(options?: SimulateTimingOptions): TimingSimulation {
    const [where, aPlant] = ["simulateTiming()", check.callback<Plant>()];
    const given = check.options(options, where, { ...sampleChecks, plant: aPlant, reference: aPlant, ...budgetChecks });
    const { system, data, trace } = withBudget("Simulation", given, (budget) => {
      const system = engine.compile(this.model, where);
      return { system, ...engine.simulate(system, given, budget) };
    });
    return new TimingSimulation({
      data,
      present: () => engine.presentSamples(system, data, trace),
      verify: () => void engine.verifyTrace(system, trace),
    });
  }

  /**
   * Exports what `timing()` explores as timed automata for UPPAAL, with queries for the same answers. `attempts` adds the
   * counters of attempts, which never stop growing if an actor polls for ever.
   *
   * @throws {LimitError} if a time or a count is beyond UPPAAL's 32 bits.
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const model = mapping(graph("lone").actor("a"), platform().processors(1)).assign("a", "p0").timingAutomata();
   * console.assert(model.queries.includes("sup{period_lone.Finish}: period_lone.x"));
   * ```
   */
  timingAutomata(options?: { readonly attempts?: boolean }): TimingAutomata {
    const { attempts = false } = check.options(options, "timingAutomata()", { attempts: check.flag });
    const system = engine.compile(this.model, "timingAutomata()");
    if (system.tasks.length === 0) throw new ModelError("timingAutomata(): there are no actors to export. Add one.");
    return new TimingAutomata(system, attempts);
  }
}
