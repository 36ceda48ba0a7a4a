/** Energy against period. */
import type { Budget } from "../../../math/budget.ts";
import { minimise, ParetoSet } from "../../../math/pareto.ts";
import type { Rational } from "../../../math/rational.ts";
import type { Fitness } from "../prepare.ts";
import type { ScalingMethod } from "./choices.ts";
import type { Parametric } from "./parametric.ts";
import { scaleVoltage, type ScalingData, type Settings } from "./scaling.ts";

const DEFAULT_STEPS = 12;

/** A search that met its period. */
export type Met = ScalingData & { readonly period: Rational; readonly energy: number };

/** The searches that no other beats, by rising period. */
export interface EnergyFrontData extends Fitness {
  readonly method: ScalingMethod;
  readonly points: readonly Met[];
}

/** Evenly spaced periods, from that of the fastest levels to that of the slowest. */
function sweep(parametric: Parametric): Rational[] {
  const least = parametric.worst(parametric.levels.map(() => 0)).period;
  const most = parametric.worst(parametric.levels.map((levels) => levels.length - 1)).period;
  if (!least || !most) return [];
  const stride = most.sub(least).div(DEFAULT_STEPS);
  return Array.from({ length: stride.eq(0) ? 1 : DEFAULT_STEPS + 1 }, (_, i) => least.add(stride.mul(i)));
}

/** Searches at each period in turn, and gives each an equal share of the time that is left. */
export function energyFront(
  parametric: Parametric,
  periods: readonly Rational[] | undefined,
  settings: Settings,
  budget: Budget,
): EnergyFrontData {
  const { fitness } = parametric.mapped;
  const targets = fitness.status === "live" ? periods ?? sweep(parametric) : [];
  const runs = targets.map((period, i) => {
    budget.status = () => `period ${i + 1} of ${targets.length}`;
    return scaleVoltage(parametric, period, settings, budget.part(1 / (targets.length - i)));
  });
  const met = runs.filter((run): run is Met => run.feasible === true);
  // Rounding keeps the noise of doubles from passing for a saving.
  const energy = minimise((run: Met) => Number(run.energy.toPrecision(11)));
  const { items: points } = new ParetoSet<Met>([(a, b) => a.period.compare(b.period), energy], met);
  const missed = runs.filter((run) => run.feasible === false).map((run) =>
    `The period ${run.required} is out of reach.`
  );
  return {
    ...fitness,
    // Even exact searches leave out the points between their periods.
    guarantee: "heuristic",
    complete: runs.every((run) => run.complete),
    warnings: [...new Set([...fitness.warnings ?? [], ...runs.flatMap((run) => run.warnings ?? []), ...missed])],
    method: settings.method ?? "heuristic",
    points,
  };
}
