/** The answers about mapped scenarios. */
import type { ScalingMethod } from "../../analysis/scenarios/voltage/choices.ts";
import type { Controller } from "../../analysis/scenarios/voltage/controller.ts";
import type { EnergyModel } from "../../analysis/scenarios/voltage/energy.ts";
import type { EnergyFrontData } from "../../analysis/scenarios/voltage/front.ts";
import type { CycleExpression, LevelTable, Parametric, Point } from "../../analysis/scenarios/voltage/parametric.ts";
import type { ScalingData, ScalingStep } from "../../analysis/scenarios/voltage/scaling.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { indexByName, lookUp } from "../../base/names.ts";
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { LevelAxis } from "../../view/present/voltage.ts";
import type { Presentation } from "../../view/presentation.ts";
import type { Displayable } from "../display/displayable.ts";
import { Drawing } from "../display/drawing.ts";
import { scenariosEngine as engine } from "../engines.ts";
import { ScenarioResult, ScenarioThroughput } from "./results.ts";
import { pointOf } from "./voltage_options.ts";

/** A cycle's time at any levels, with its text. */
export interface SymbolicCycle extends CycleExpression {
  /** Such as `10 p[s1, pe1] + 7 p[s1, pe2]`. */
  readonly text: string;
}

function withText(cycle: CycleExpression): SymbolicCycle {
  return { ...cycle, text: engine.expressionText(cycle) };
}

/** The worst-case period at some levels. */
export class MappedScenarioThroughput extends ScenarioThroughput {
  /** The critical cycle as a linear expression in the levels; `null` if the model cannot run, or the budget ended. */
  readonly symbolicCycle: SymbolicCycle | null;

  /** Evaluates the model at a point. */
  constructor(parametric: Parametric, point: Point, budget: Budget) {
    const { mapped, grouping } = parametric;
    const live = mapped.fitness.status === "live";
    const worst = live ? parametric.worstWithin(point, budget) : undefined;
    const found = worst && parametric.expression(point, worst, budget);
    const expression = budget.reason ? undefined : found;
    const status = worst && !worst.period ? "stalled" : mapped.fitness.status;
    const known = { ...mapped.fitness, period: null, cycle: [], ...worst, status, compacted: false } as const;
    const unknown = { status: "unknown", period: undefined, guarantee: "bound" } as const;
    const data = !live || expression ? known : { ...known, ...!worst && unknown, complete: false };
    const verify = () =>
      engine.verifyMapped(mapped) && worst &&
      engine.verifyLevels(mapped, grouping, parametric.table(point), known, expression);
    super(mapped, data, () => parametric.weighted(point), verify);
    this.symbolicCycle = expression ? withText(expression) : null;
  }

  /** The finding, with the cycle's expression. */
  protected override present(): Presentation {
    const [shown, cycle] = [super.present(), this.symbolicCycle];
    if (!cycle || !this.period?.gt(0)) return shown;
    return { ...shown, notes: [`At any levels p, the period is at least ${cycle.text}.`, ...shown.notes ?? []] };
  }
}

/** Frequency levels that meet a period, or the best period that any reach. */
export class VoltageScaling extends ScenarioResult<ScalingData> {
  readonly #parametric: Parametric;
  readonly #model: EnergyModel;

  /** Wraps the answer of a search under an energy model. */
  constructor(parametric: Parametric, data: ScalingData, model: EnergyModel = engine.quadraticEnergy) {
    const { mapped, grouping } = parametric;
    super({
      data,
      present: () => engine.presentScaling(mapped, data),
      verify: () => engine.verifyScaling(mapped, grouping, data, model),
    });
    this.#parametric = parametric;
    this.#model = model;
  }

  /** The method that was used. */
  get method(): ScalingMethod {
    return this.data.method;
  }

  /** Whether the period is met; `null` if a limit came before a controller was complete. */
  get feasible(): boolean | null {
    return this.data.feasible;
  }

  /** The worst-case period that is reached. If the required one is not, this is the best that any levels reach. */
  get period(): Rational | null {
    return this.data.period;
  }

  /** The factor by which times stretch, by scenario and then processor; `null` for a controller. */
  get levels(): LevelTable | null {
    return this.data.levels;
  }

  /** The states and moves of the state-space method. */
  get controller(): Controller | null {
    return this.data.controller;
  }

  /** The mean energy per execution of a scenario. */
  get energy(): number | null {
    return this.data.energy;
  }

  /** The mean energy per execution of a scenario at the fastest levels. */
  get fastestEnergy(): number | null {
    return this.data.fastestEnergy;
  }

  /** No table of this form that meets the period takes less energy. */
  get lowerBound(): number | null {
    return this.data.lowerBound;
  }

  /** The share of each scenario that the energy is a mean over. */
  get probabilities(): Record<string, number> {
    return Object.fromEntries(this.data.probabilities);
  }

  /** The cycles that the heuristic resolved, in order. The exact methods start from its answer. */
  get steps(): (ScalingStep & { readonly cycle: SymbolicCycle })[] {
    return this.data.steps.map((step) => ({ ...step, cycle: withText(step.cycle) }));
  }

  /** The mean energy of one run of `length` scenarios, by default 200,000, in which open transitions are equally likely. */
  sampleEnergy(options?: { readonly length?: number; readonly seed?: number }): number | null {
    const { length, seed } = check.options(options, "sampleEnergy()", {
      length: check.whole(1, 1e8),
      seed: check.natural,
    });
    return engine.sampleEnergy(this.#parametric.mapped, this.data, this.#model, length ?? 200_000, seed ?? 1);
  }

  /** A heat map of the energy over two levels, each named as `[scenario, processor]`, with the heuristic's path. */
  landscape(x: LevelAxis, y: LevelAxis): Displayable {
    const [parametric, { levels, required, probabilities }] = [this.#parametric, this.data];
    if (!levels) throw new UsageError("landscape(): this result has no table of levels. Use another method.");
    const { scenarios, hosts } = parametric.mapped;
    const [across, up] = [x, y].map((axis) => {
      const [scenario, processor] = check.list(check.name, 2)(axis, "landscape(): a [scenario, processor] pair");
      lookUp(scenarios, scenario, "scenario", "landscape()");
      return parametric.parameter(scenario, lookUp(indexByName(hosts), processor, "processor", "landscape()"));
    });
    if (across === up) throw new UsageError("landscape(): both axes are the same level. Name two different ones.");
    const goal = {
      period: required,
      energy: this.#model,
      shares: probabilities,
      weights: "workload",
      ties: "first",
    } as const;
    const cells = engine.landscape(parametric, goal, pointOf(parametric, levels, "landscape()"), across, up);
    const shown = engine.presentLandscape(this.data, [x[0], x[1]], [y[0], y[1]], cells);
    return new Drawing(() => shown);
  }
}

/** What a longer period saves in energy. */
export class EnergyFront extends ScenarioResult<EnergyFrontData> {
  /** The searches that no other beats, by rising period. */
  readonly points: readonly VoltageScaling[];

  /** Wraps the answer of a sweep under an energy model. */
  constructor(parametric: Parametric, data: EnergyFrontData, model?: EnergyModel) {
    const points = data.points.map((point) => new VoltageScaling(parametric, point, model));
    const verify = () => engine.verifyMapped(parametric.mapped) && points.every((point) => point.verify());
    super({ data, present: () => engine.presentEnergyFront(parametric.mapped, data), verify });
    this.points = points;
  }
}
