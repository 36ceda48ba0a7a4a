/** Evaluating a design at many points. */
import type { ParameterRange, ParameterValue } from "../../analysis/sweep/space.ts";
import * as check from "../../base/check.ts";
import { confirm } from "../../base/errors.ts";
import { filePath } from "../../io/files.ts";
import { Budget } from "../../math/budget.ts";
import { exploringEngine as engine } from "../engines.ts";
import { Checkpoint } from "./checkpoint.ts";
import { toPortable } from "./portable.ts";
import { agree, type Evaluator, takeReading } from "./reading.ts";
import { type Plan, pointText, spread, SweepRun } from "./run.ts";
import { Sweep } from "./sweep_result.ts";

/** The values of each parameter of a sweep, as a list or a range. */
export type SweepParameters = Readonly<Record<string, readonly ParameterValue[] | ParameterRange>>;

/** One value for each of the parameters `P`. */
export type ValuesOf<P extends SweepParameters> = {
  -readonly [K in keyof P]: P[K] extends readonly (infer Value)[] ? Value : number;
};

/** The options of {@link sweep}. */
export interface SweepOptions {
  /**
   * The outside variables that the design function uses, as in `{ g, chip }`, so that workers get copies of them:
   * models, numbers, texts, functions, and collections of those. Sluice's own exports need not be listed.
   */
  readonly using?: Readonly<Record<string, unknown>>;
  /** Evaluates only this many distinct points, drawn uniformly from the grid. */
  readonly samples?: number;
  /** Chooses the sample. Default 1. */
  readonly seed?: number;
  /**
   * How many workers read the points; 0 leaves them to this thread. By default, `"auto"`, this thread reads points, and
   * so does a worker on every other core if that pays.
   */
  readonly workers?: number | "auto";
  /** A file that gets each point as soon as it is known. The same sweep later goes on from there. */
  readonly checkpoint?: string | URL;
  /** Seconds until the sweep returns the points that it has. Default 30. It ends a point early only once workers run. */
  readonly timeLimit?: number;
}

const VERIFIED_POINTS = 20;

const checks = {
  using: check.byName((value) => value),
  samples: check.positive,
  seed: check.natural,
  workers: (value: unknown, where: string) => value === "auto" ? value : check.whole(0, 256)(value, where),
  checkpoint: filePath,
  timeLimit: check.seconds,
};

const aliases = {
  with: "using",
  context: "using",
  models: "using",
  threads: "workers",
  cores: "workers",
  resume: "checkpoint",
  save: "checkpoint",
  file: "checkpoint",
} as const;

function verifyRun({ space, design }: Plan, { readings }: SweepRun): void {
  for (const [index, reading] of spread([...readings].sort(([a], [b]) => a - b), VERIFIED_POINTS)) {
    const again = takeReading(design, engine.valuesAt(space.dimensions, space.points[index]), true);
    confirm(agree(reading, again), () => `the design gives another answer for ${pointText(space, index)}.`);
  }
}

/**
 * Evaluates `design` at every combination of the parameters' values, or at a seeded sample of them.
 *
 * `design` returns a result, a model (which stands for its throughput), a number, or an object of those whose keys
 * name the measures. A point that throws, deadlocks or does not fit stays as a row with its reason. The guarantee is
 * the weakest of the results, and the rows do not depend on the number of workers. If workers cannot run the function,
 * the sweep goes on in this thread, and a warning says what to change.
 *
 * @example
 * ```ts
 * import { graph, sweep } from "@sluice/sluice";
 * const g = graph("pair", { concurrency: 1 }).actor("a").actor("b", { time: 3 }).channel("a", "b", { name: "ab" });
 * const result = await sweep(
 *   { time: { from: 1, to: 4 }, capacity: [1, 2] },
 *   ({ time, capacity }) => g.withTimes({ a: time }).withCapacities({ ab: capacity }).throughput(),
 *   { using: { g } },
 * );
 * console.assert(result.points.map(({ measures }) => measures.period).join() === "4,3,5,3,6,3,7,4");
 * ```
 */
export async function sweep<const P extends SweepParameters>(
  parameters: P,
  design: (values: ValuesOf<P>) => unknown,
  options?: SweepOptions,
): Promise<Sweep> {
  const grid = engine.dimensions(parameters, "sweep(): the parameters");
  const evaluator = check.callback<Evaluator>()(design, "sweep(): the design");
  const { using = new Map(), workers = "auto", ...given } = check.options(options, "sweep()", checks, aliases);
  const [space, portable] = [engine.spaceOf(grid, given.samples, given.seed), toPortable(evaluator, using)];
  const checkpoint = given.checkpoint === undefined ? undefined : new Checkpoint(given.checkpoint, space, portable);
  const [plan, budget] = [{ space, design: evaluator, portable, checkpoint }, new Budget("Sweep", given)];
  const run = new SweepRun(plan, budget);
  try {
    await run.finish(workers);
  } finally {
    budget.close();
  }
  const history = { workers: run.workers, resumed: checkpoint?.saved.size ?? 0 };
  return new Sweep(space, engine.sweepData(space, run.readings, run.warnings), history, () => verifyRun(plan, run));
}
