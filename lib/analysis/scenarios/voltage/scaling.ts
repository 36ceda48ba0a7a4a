/** Voltage and frequency scaling under a throughput constraint. */
import type { Budget } from "../../../math/budget.ts";
import type { Rational } from "../../../math/rational.ts";
import type { CriticalStep } from "../automaton.ts";
import type { Fitness } from "../prepare.ts";
import type { ScalingMethod } from "./choices.ts";
import { type Controller, greedyController } from "./controller.ts";
import { type EnergyModel, quadraticEnergy, scenarioShares } from "./energy.ts";
import type { Mapped } from "./mapped.ts";
import { type CycleExpression, groupingOf, type LevelTable, Parametric } from "./parametric.ts";
import { type Goal, LevelSearch } from "./search.ts";

/** The checked options of a search, apart from its period. */
export interface Settings extends Partial<Pick<Goal, "weights" | "ties">> {
  readonly method?: ScalingMethod;
  readonly energy?: EnergyModel;
  readonly probabilities?: ReadonlyMap<string, number>;
  readonly clusters?: readonly (readonly string[])[];
}

/** One cycle that the heuristic resolved. */
export interface ScalingStep {
  /** From 1. A repetition has two steps at most. */
  readonly repetition: number;
  /** The cycle that was too slow at `from`. */
  readonly cycle: CycleExpression;
  /** The levels before. */
  readonly from: LevelTable;
  /** The levels after. */
  readonly to: LevelTable;
}

/** The answer of a search for levels. */
export interface ScalingData extends Fitness {
  readonly method: ScalingMethod;
  readonly required: Rational;
  /** `null` if the budget ended before a controller was complete. */
  readonly feasible: boolean | null;
  /** The period at `levels`; for a controller, the required one. */
  readonly period: Rational | null;
  readonly cycle: readonly CriticalStep[];
  /** The fastest ones if the period is out of reach. `null` for a controller, and if the model cannot run. */
  readonly levels: LevelTable | null;
  readonly controller: Controller | null;
  readonly explored: number;
  readonly energy: number | null;
  readonly fastestEnergy: number | null;
  readonly lowerBound: number | null;
  readonly probabilities: ReadonlyMap<string, number>;
  readonly steps: readonly ScalingStep[];
}

const UNSETTLED = "The shares of the scenarios had not settled, so the energy is an estimate.";

/** The model with the parameters and the switching of a method. */
export function parametricFor(mapped: Mapped, { method, clusters }: Settings): Parametric {
  if (method === "state-space") return new Parametric(mapped, groupingOf({ ...mapped, switching: "always" }));
  return new Parametric(mapped, groupingOf(mapped, method === "static" ? "fixed" : clusters));
}

/** Levels that meet `required` with little energy, or else the fastest ones and the period that they reach. */
export function scaleVoltage(
  parametric: Parametric,
  required: Rational,
  settings: Settings,
  budget: Budget,
): ScalingData {
  const { mapped } = parametric;
  const { method = "heuristic", energy = quadraticEnergy, weights = "workload", ties = "first" } = settings;
  const empty = { period: null, cycle: [], levels: null, controller: null, explored: 0, steps: [] };
  const unknown = { energy: null, fastestEnergy: null, lowerBound: null, probabilities: new Map() };
  const none = { ...mapped.fitness, ...empty, ...unknown, method, required, feasible: false };
  if (mapped.fitness.status !== "live") return none;

  const { shares, settled } = scenarioShares(mapped, settings.probabilities);
  const goal = { period: required, energy, shares, weights, ties };
  const search = new LevelSearch(parametric, goal, budget);
  const fastest = parametric.levels.map(() => 0);
  const warned = (sure: boolean) => [...mapped.fitness.warnings ?? [], ...sure ? [] : [UNSETTLED]];
  const base = { ...none, fastestEnergy: search.energy(fastest), probabilities: shares, warnings: warned(settled) };
  const at = (point: readonly number[]) => ({
    ...parametric.worst(point),
    levels: parametric.table(point),
    energy: search.energy(point),
  });
  const quickest = at(fastest);
  if (!quickest.period?.le(required)) return { ...base, ...quickest };

  if (method === "state-space") {
    const { explored, controller, energy, settled } = greedyController(parametric, goal, budget);
    const outcome = { ...base, guarantee: "heuristic", explored } as const;
    if (!controller) return { ...outcome, feasible: null, complete: false };
    return { ...outcome, feasible: true, period: required, controller, energy, warnings: warned(settled) };
  }
  budget.status = () => `${search.moves.length} cycles resolved`;
  const good = search.heuristic();
  const best = method === "heuristic" ? good : good && search.optimum(good);
  return {
    ...base,
    ...at(best ?? good ?? fastest),
    feasible: true,
    complete: best !== undefined,
    guarantee: best && method !== "heuristic" ? "exact" : "heuristic",
    lowerBound: search.lowerBound,
    steps: search.moves.map((move) => ({ ...move, from: parametric.table(move.from), to: parametric.table(move.to) })),
  };
}
