/** What a sweep finds at its points, as rows and as a Pareto set. */
import type { Guarantee, Outcome } from "../../base/outcome.ts";
import { type Objective, ParetoSet } from "../../math/pareto.ts";
import { Rational } from "../../math/rational.ts";
import { FIXED_COLUMNS, type ParameterValue, type Space, valuesAt } from "./space.ts";

/** `"incomplete"`: an analysis reached its own limit there. `"pending"`: the sweep's time ended first. */
export type PointStatus = "ok" | "failed" | "incomplete" | "pending";

/** The outcome of the design function at one point. */
export interface Reading {
  readonly status: Exclude<PointStatus, "pending">;
  readonly measures: readonly (readonly [name: string, value: ParameterValue])[];
  /** Why the status is not `"ok"`. */
  readonly reason?: string;
  /** Set if the function threw or returned no answer, which may be down to where or when it ran. */
  readonly faulted?: boolean;
  /** The weakest guarantee of the results behind the measures. */
  readonly guarantee: Guarantee;
}

/** One point of a sweep. */
export interface DesignPoint {
  /** The value of each parameter. */
  readonly parameters: Readonly<Record<string, ParameterValue>>;
  /** What was measured there. A point that failed may have some measures, or none. */
  readonly measures: Readonly<Record<string, ParameterValue>>;
  /** Whether the point has its answer. */
  readonly status: PointStatus;
  /** Why it has none, or only a bound; `null` if the status is `"ok"`. */
  readonly reason: string | null;
}

/** The answer of a sweep. */
export interface SweepData extends Outcome {
  readonly parameters: readonly string[];
  readonly measures: readonly string[];
  readonly points: readonly DesignPoint[];
}

/** A column to make small or large. */
export interface Goal {
  readonly column: string;
  readonly maximise: boolean;
}

/** The guarantee that holds for all of several results. */
export function weakest(guarantees: readonly Guarantee[]): Guarantee {
  return guarantees.includes("heuristic") ? "heuristic" : guarantees.includes("bound") ? "bound" : "exact";
}

/** Joins each point with its reading, if it has one. A measure that is named like another column is renamed. */
export function sweepData(
  { dimensions, points }: Space,
  readings: ReadonlyMap<number, Reading>,
  warnings: readonly string[],
): SweepData {
  const parameters = dimensions.map(({ name }) => name);
  const [taken, columns] = [new Set([...parameters, ...FIXED_COLUMNS]), new Set<string>()];
  const column = (name: string): string => {
    while (taken.has(name)) name += " found";
    columns.add(name);
    return name;
  };
  const joined = points.map((point, index): DesignPoint => {
    const reading = readings.get(index);
    return {
      parameters: valuesAt(dimensions, point),
      measures: Object.fromEntries(reading?.measures.map(([name, value]) => [column(name), value]) ?? []),
      status: reading?.status ?? "pending",
      reason: reading ? reading.reason ?? null : "The sweep reached its time limit first.",
    };
  });
  return {
    guarantee: weakest(Array.from(readings.values(), ({ guarantee }) => guarantee)),
    complete: joined.every(({ status }) => status === "ok" || status === "failed"),
    semantics: "those of the analyses that the design function calls",
    warnings,
    parameters,
    measures: [...columns],
    points: joined,
  };
}

/** The parameter or measure of that name, or `null` if the point has none. */
export function cellOf({ parameters, measures }: DesignPoint, column: string): ParameterValue | null {
  return Object.hasOwn(parameters, column)
    ? parameters[column]
    : Object.hasOwn(measures, column)
    ? measures[column]
    : null;
}

/** Whether a cell has a place on the number line, its infinite ends included. */
export function isQuantity(value: unknown): value is number | bigint | Rational {
  return value instanceof Rational || typeof value === "bigint" || (typeof value === "number" && !Number.isNaN(value));
}

/** Orders two quantities exactly. */
export function compareQuantities(a: ParameterValue | null, b: ParameterValue | null): number {
  const [x, y] = [a, b].map((value) => typeof value === "number" ? undefined : value as bigint | Rational);
  const exact = x !== undefined || y !== undefined ? [Rational.parse(a), Rational.parse(b)] : [];
  return exact[0] && exact[1] ? exact[0].compare(exact[1]) : Math.sign(Number(a) - Number(b)) || 0;
}

/** The points that did not fail, and have a number for every goal. */
export function candidates(points: readonly DesignPoint[], goals: readonly Goal[]): DesignPoint[] {
  return points.filter((point) =>
    (point.status === "ok" || point.status === "incomplete") &&
    goals.every(({ column }) => isQuantity(cellOf(point, column)))
  );
}

/** The candidates that no other one matches or beats in every goal, best first by the first goal. */
export function paretoPoints(points: readonly DesignPoint[], goals: readonly Goal[]): readonly DesignPoint[] {
  const objectives = goals.map(({ column, maximise }): Objective<DesignPoint> => (a, b) =>
    (maximise ? -1 : 1) * compareQuantities(cellOf(a, column), cellOf(b, column))
  );
  return new ParetoSet(objectives, candidates(points, goals)).items;
}
