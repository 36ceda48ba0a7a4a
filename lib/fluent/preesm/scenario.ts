/** A PREESM scenario as users meet it. */
import { EXECUTIONS } from "../../analysis/hierarchy/choices.ts";
import type { ScenarioScheduleSettings } from "../../analysis/preesm/schedule.ts";
import * as check from "../../base/check.ts";
import { lookUp, nameIn } from "../../base/names.ts";
import { deploymentToJson } from "../../io/json/deployment.ts";
import { inEnvelope } from "../../io/json/envelope.ts";
import type { Json } from "../../io/plain_json.ts";
import type { Recipe } from "../../io/source/recipe.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { actorsByPath, type Deployment } from "../../model/deployment.ts";
import type { PhasedExpression } from "../../model/hierarchy_options.ts";
import { timesAt } from "../../model/hierarchy_times.ts";
import { partsOf } from "../../model/platform.ts";
import type { Presentation } from "../../view/presentation.ts";
import { preesmEngine as engine } from "../engines.ts";
import type { ByName, TimesOptions } from "../graph/builder.ts";
import { Hierarchy } from "../hierarchy/hierarchy.ts";
import { Mapping } from "../mapping/mapping.ts";
import { Platform } from "../platform/platform.ts";
import { PreesmSchedule } from "./schedule.ts";

type Source = ConstructorParameters<typeof Hierarchy>[0];

/** The options of a scenario's `schedule()`. */
export interface ScenarioScheduleOptions extends ScenarioScheduleSettings, BudgetOptions {}

/**
 * A timed application with its platform and constraints, from a `.scenario` file.
 *
 * It is a {@link Hierarchy}, whose questions assume unlimited processors of the main core's type. `schedule()` and
 * `mapping()` bring in the platform. A changed scenario keeps its platform and constraints.
 */
export class PreesmScenario extends Hierarchy {
  readonly #deployment: Deployment;

  /** Wraps the models. Users call `load()` or `preesmScenario()` instead. */
  constructor(source: Source, warnings: readonly string[], deployment: Deployment) {
    super(source, warnings);
    this.#deployment = deployment;
  }

  /** The timed application alone. */
  get application(): Hierarchy {
    return new Hierarchy(this.model, this.loadWarnings);
  }

  /** The hardware. */
  get platform(): Platform {
    return new Platform(this.#deployment.platform);
  }

  /** The processors that each actor may take, by its path. */
  get constraints(): Readonly<Record<string, readonly string[]>> {
    const { platform, allowed, special } = this.#deployment;
    const [lists, all] = [new Map(allowed), partsOf(platform, "processor").map(({ name }) => name)];
    return Object.fromEntries(
      [...actorsByPath(this.model)].filter(([, { subgraph }]) => !subgraph)
        .map(([path, { kind }]) => [path, [...lists.get(path) ?? (kind && special.length > 0 ? special : all)]]),
    );
  }

  /**
   * Sets execution times by path, on processors of `type`, or else on all that the actor runs on.
   *
   * @throws {ModelError} if the platform has no processor of that type.
   */
  override withTimes(times: ByName<PhasedExpression>, options?: TimesOptions): this {
    const { type } = check.options(options, "withTimes()", { type: check.name });
    if (type === undefined) return super.withTimes(times);
    const types = this.processorTypes;
    nameIn(new Set(types), type, "processor type", "withTimes()");
    const paths = [...check.byName((time) => time)(times, "withTimes(): times").keys()];
    const before = paths.map((path) => ({ path, ...timesAt(this.model, path) }));
    const plain = before.filter(({ times }) => times.size === 0);
    // With one type the times are default times, so that they count in `application` whatever is set later.
    if (types.length < 2 && plain.length === before.length) return super.withTimes(times);
    const usual = new Map(plain.flatMap(({ path, time }) => time === undefined ? [] : [[path, time]]));
    const everywhere = types.reduce((timed, type) => timed.withTimes(usual, { type }), this.application);
    return this.derive(everywhere.withTimes(times, { type }).model);
  }

  /** Replaces the processors that the named actors may take, as in `{ "filter/kernel": ["Core1", "Core2"] }`. */
  withConstraints(constraints: ByName<string | readonly string[]>): this {
    const where = "withConstraints()";
    const actors = new Map([...actorsByPath(this.model)].filter(([, { subgraph }]) => !subgraph));
    const processors = new Set(partsOf(this.#deployment.platform, "processor").map(({ name }) => name));
    const allowed = new Map(this.#deployment.allowed);
    for (const [path, names] of check.byName(check.oneOrList(check.name))(constraints, `${where}: constraints`)) {
      lookUp(actors, path, "actor", where);
      allowed.set(path, [...new Set([names].flat())].map((name) => nameIn(processors, name, "processor", where)));
    }
    return new PreesmScenario(this.model, this.loadWarnings, { ...this.#deployment, allowed: [...allowed] }) as this;
  }

  /**
   * Schedules one iteration on the platform. Each firing, and each fork and join between firings, takes one of the
   * processors that its constraints allow, and starts once its data has arrived there.
   *
   * It keeps the better of two list schedules: HEFT (Topcuoglu et al. 2002), and longest path first by the clock
   * (Graham 1966). A heuristic with a lower bound, in about O(firings × processors) time after flattening.
   *
   * @throws {ModelError} if the application is inconsistent.
   *
   * @example
   * ```ts
   * import { load, type PreesmScenario } from "@sluice/sluice";
   * const duo = load<PreesmScenario>("examples/preesm/camera/Scenarios/duo.scenario");
   * console.assert(duo.schedule().verify());
   * ```
   */
  schedule(options?: ScenarioScheduleOptions): PreesmSchedule {
    const checks = { execution: check.oneOf(EXECUTIONS), transfers: check.flag, copies: check.flag, ...budgetChecks };
    const given = check.options(options, "schedule()", checks, { mode: "execution" });
    const [resolved, deployment] = [engine.requireConsistent(this.model, "schedule()"), this.#deployment];
    const { data, graph } = withBudget(
      "Schedule",
      given,
      (time) => engine.scenarioSchedule(resolved.top, deployment, given, time),
    );
    const title = `Schedule of ${this.name} on ${deployment.platform.name}`;
    return new PreesmSchedule(
      {
        data: { ...data, warnings: [...resolved.warnings, ...data.warnings ?? []] },
        present: () => engine.presentFiringSchedule(this.name, title, resolved.top, data),
        verify: () =>
          graph ? engine.verifyScenarioSchedule(data, graph, deployment, given) : engine.verifyDeadlock(resolved),
      },
      graph,
      deployment,
    );
  }

  /**
   * The flat application on the platform, with nothing decided, for static orders, memory and searches. Processors
   * that admit different actors get types of their own, so every method of the mapping obeys the constraints. Tokens
   * that always travel together become one larger token.
   *
   * @example
   * ```ts
   * import { load, type PreesmScenario } from "@sluice/sluice";
   * const duo = load<PreesmScenario>("examples/preesm/camera/Scenarios/duo.scenario");
   * console.assert(duo.mapping().complete().places.show === "Core0");
   * ```
   */
  mapping(): Mapping {
    const { model, warnings } = this.flatten({ interfaces: "minimal" });
    return new Mapping(engine.constrainedMapping(model, this.#deployment), warnings);
  }

  /** The application, the platform and the constraints in Sluice's own versioned JSON, which `load()` reads back. */
  override toJSON(): { readonly [key: string]: Json } {
    return inEnvelope("preesm-scenario", deploymentToJson(this.model, this.#deployment));
  }

  /** The types of the platform's processors. */
  protected override get processorTypes(): readonly string[] {
    return [...new Set(partsOf(this.#deployment.platform, "processor").flatMap(({ type }) => type ?? []))];
  }

  /** The builder calls of the application, the platform and the constraints. */
  protected override recipe(): Recipe {
    return engine.deploymentRecipe(this.model, this.#deployment);
  }

  /** A scenario that holds `source`, on the same platform. */
  protected override derive(source: Source, warnings: readonly string[] = this.loadWarnings): this {
    return new PreesmScenario(source, warnings, this.#deployment) as this;
  }

  /** The application's drawing. */
  protected override present(): Presentation {
    return engine.presentScenario(super.present(), this.#deployment);
  }
}
