/** The answer of `sweep()`. */
import type { DesignPoint, Goal, SweepData } from "../../analysis/sweep/readings.ts";
import type { Space } from "../../analysis/sweep/space.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { toCsv } from "../../io/csv.ts";
import type { Displayable } from "../display/displayable.ts";
import { Drawing } from "../display/drawing.ts";
import { Result } from "../display/result.ts";
import { exploringEngine as engine } from "../engines.ts";

/** The options of a sweep's `draw()`. Every other parameter gets a slider. */
export interface SweepDrawOptions {
  /** The parameter or measure along the horizontal axis. Default: the first parameter that varies. */
  readonly x?: string;
  /** The measure along the vertical axis. Default: the first. */
  readonly y?: string;
  /** A parameter whose values each get a line. */
  readonly color?: string;
}

/** The goals of a sweep's `pareto()`: names of parameters and measures. Default: to minimise every measure. */
export interface ParetoOptions {
  /** What should be small. */
  readonly minimise?: string | readonly string[];
  /** What should be large. */
  readonly maximise?: string | readonly string[];
}

/** The points of a sweep that no other one matches or beats in every goal. */
export class SweepFront extends Result<SweepData> {
  /** The points, best first by the first goal. Of points that tie throughout, the first stays. */
  get points(): readonly DesignPoint[] {
    return this.data.points;
  }
}

/** A design's measures at many points. `verify()` evaluates twenty of them again, and verifies their results. */
export class Sweep extends Result<SweepData> {
  /** How many workers took part; 0 if this thread did it all. */
  readonly workers: number;
  /** How many points came from the checkpoint. */
  readonly resumed: number;
  readonly #space: Space;

  /** Wraps the answer. */
  constructor(space: Space, data: SweepData, history: { workers: number; resumed: number }, verify: () => void) {
    super({ data, present: () => engine.presentSweep(space, data, {}), verify });
    this.#space = space;
    this.workers = history.workers;
    this.resumed = history.resumed;
  }

  /** Every point, in the order of the grid: the last parameter changes fastest. */
  get points(): readonly DesignPoint[] {
    return this.data.points;
  }

  /** The points that failed, each with its reason. */
  get failures(): readonly DesignPoint[] {
    return this.data.points.filter(({ status }) => status === "failed");
  }

  /** The rows as CSV: parameters, measures, status and reason. */
  toCSV(): string {
    return toCsv(this.rows());
  }

  /** The figure with other axes. */
  draw(options?: SweepDrawOptions): Displayable {
    const { parameters, measures } = this.data;
    const axes = check.options(options, "draw()", {
      x: (value, where) => parameters.includes(value as string) ? value as string : this.#quantity(value, where),
      y: (value, where) => this.#quantity(check.oneOf(measures)(value, where), where),
      color: check.oneOf(parameters),
    });
    return new Drawing(() => engine.presentSweep(this.#space, this.data, axes));
  }

  /** The best trade-offs among the points that did not fail. Comparisons are exact. */
  pareto(options?: ParetoOptions): SweepFront {
    const columns = check.oneOrList((value, where) => this.#quantity(value, where));
    const given = check.options(options, "pareto()", { minimise: columns, maximise: columns }, {
      minimize: "minimise",
      maximize: "maximise",
    });
    const { data } = this;
    const { maximise = [], minimise = given.maximise ? [] : data.measures.filter((m) => this.#isNumeric(m)) } = given;
    const goals: Goal[] = [
      ...[minimise].flat().map((column) => ({ column, maximise: false })),
      ...[maximise].flat().map((column) => ({ column, maximise: true })),
    ];
    if (goals.length === 0 || new Set(goals.map(({ column }) => column)).size < goals.length) {
      throw new UsageError('pareto() needs goals, each named once, as in { minimise: ["capacity", "period"] }.');
    }
    const front = { ...data, points: engine.paretoPoints(data.points, goals) };
    return new SweepFront({
      data: front,
      present: () => engine.presentSweepFront(data, goals, front.points),
      verify: () => engine.verifyPareto(data.points, goals, front.points),
    });
  }

  #isNumeric(column: string): boolean {
    return this.data.points.some((point) => engine.isQuantity(engine.cellOf(point, column)));
  }

  #quantity(value: unknown, where: string): string {
    const column = check.oneOf([...this.data.parameters, ...this.data.measures])(value, where);
    if (this.#isNumeric(column)) return column;
    throw new UsageError(`${where}: the column ${show(column)} holds no numbers. Choose one that does.`);
  }
}
