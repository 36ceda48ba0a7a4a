/** Linear and mixed-integer programs, solved synchronously by HiGHS (Huangfu and Hall 2018). */
import type { Budget } from "./budget.ts";
import { type Solution, type SolveOptions, solveWithHighs } from "./linear_program_highs.ts";

export type { Solution, SolveOptions };

/** A variable and its coefficient. A variable may appear in several terms of one constraint. */
export type Term = readonly [variable: number, coefficient: number];

/** The range, type and cost of a variable. */
export interface VariableOptions {
  /** Default 0. `-Infinity` frees it. */
  readonly lower?: number;
  /** Default `Infinity`. */
  readonly upper?: number;
  /** Its coefficient in the objective. Default 0. */
  readonly cost?: number;
  /** Whether it must be whole. Default false. */
  readonly integer?: boolean;
}

/**
 * A program under construction. It may be extended and solved again.
 *
 * The solver works in doubles with tolerances near 1e-6, so scale the data towards 1, round the solution, and then check
 * it exactly.
 *
 * @example
 * ```ts
 * import { Budget } from "./budget.ts";
 * import { LinearProgram } from "./linear_program.ts";
 * const program = new LinearProgram();
 * const [x, y] = [program.variable({ cost: 2, integer: true }), program.variable({ cost: 3 })];
 * program.atLeast([[x, 2], [y, 2]], 5);
 * console.assert(program.minimise(Budget.unlimited()).objective === 5.5);
 * ```
 */
export class LinearProgram {
  readonly #columns = { lower: [] as number[], upper: [] as number[], cost: [] as number[], integer: [] as number[] };
  readonly #rows = { lower: [] as number[], upper: [] as number[], start: [0] };
  readonly #entries = { column: [] as number[], value: [] as number[] };
  /** Where each variable was last entered, to merge repeated terms, which the solver rejects. */
  readonly #lastEntry: number[] = [];

  /** The number of variables. */
  get variables(): number {
    return this.#columns.cost.length;
  }

  /** The number of constraints. */
  get constraints(): number {
    return this.#rows.lower.length;
  }

  /** Adds a variable, and returns its position in {@link Solution.values}. */
  variable({ lower = 0, upper = Infinity, cost = 0, integer = false }: VariableOptions = {}): number {
    this.#columns.lower.push(lower);
    this.#columns.upper.push(upper);
    this.#columns.integer.push(Number(integer));
    this.#lastEntry.push(-1);
    return this.#columns.cost.push(cost) - 1;
  }

  /** Adds a variable that is 0 or 1. */
  binary(cost = 0): number {
    return this.variable({ upper: 1, cost, integer: true });
  }

  /** Requires `lower <= sum of terms <= upper`. */
  between(terms: Iterable<Term>, lower: number, upper: number): void {
    const { column, value } = this.#entries;
    const first = column.length;
    for (const [variable, coefficient] of terms) {
      const last = this.#lastEntry[variable];
      if (last === undefined || !Number.isFinite(coefficient)) {
        throw new RangeError(`Constraint ${this.constraints} has the bad term [${variable}, ${coefficient}].`);
      }
      if (last >= first) value[last] += coefficient;
      else {
        this.#lastEntry[variable] = column.push(variable) - 1;
        value.push(coefficient);
      }
    }
    this.#rows.start.push(column.length);
    this.#rows.lower.push(lower);
    this.#rows.upper.push(upper);
  }

  /** Requires `sum of terms >= bound`. */
  atLeast(terms: Iterable<Term>, bound: number): void {
    this.between(terms, bound, Infinity);
  }

  /** Requires `sum of terms <= bound`. */
  atMost(terms: Iterable<Term>, bound: number): void {
    this.between(terms, -Infinity, bound);
  }

  /** Requires `sum of terms = value`. */
  equal(terms: Iterable<Term>, value: number): void {
    this.between(terms, value, value);
  }

  /** Finds the least objective within the time that `budget` has left. A solver that gives up does not throw. */
  minimise(budget: Budget, options: SolveOptions = {}): Solution {
    return solveWithHighs(
      { sense: 1, columns: this.#columns, rows: this.#rows, entries: this.#entries },
      budget,
      options,
    );
  }

  /** Like {@link LinearProgram.minimise}, for the greatest objective. */
  maximise(budget: Budget, options: SolveOptions = {}): Solution {
    return solveWithHighs(
      { sense: -1, columns: this.#columns, rows: this.#rows, entries: this.#entries },
      budget,
      options,
    );
  }
}
