/** Hands one program to the C API of HiGHS, and reads the answer back. */
import { lazily } from "../base/lazily.ts";
import type { Budget } from "./budget.ts";
import { HighsRuntime } from "./linear_program_runtime.ts";

/** How to solve a program. */
export interface SolveOptions {
  /** Ignores that variables must be whole. */
  readonly relax?: boolean;
  /** A feasible value for every variable, from which the branching starts. */
  readonly start?: ArrayLike<number>;
  /** The relative gap between objective and bound that counts as optimal. Default 0. */
  readonly gap?: number;
  /** Stops after this many branch-and-bound nodes. Unlike a time limit, it gives the same answer on every machine. */
  readonly nodeLimit?: number;
  /** Further options by their HiGHS names, such as `{ solver: "ipm" }`. */
  readonly highs?: Readonly<Record<string, number | string | boolean>>;
}

/** What the solver found. */
export interface Solution {
  /** `"stopped"`: a limit was reached. `"failed"`: the solver gave up or crashed, which proves nothing. */
  readonly status: "optimal" | "infeasible" | "unbounded" | "stopped" | "failed";
  /** The best feasible point, with whole variables rounded; `null` if none was found. */
  readonly values: Float64Array | null;
  /** The objective at `values`. */
  readonly objective: number | null;
  /** No feasible point is better than this, within the solver's tolerance. Infinite if nothing is known. */
  readonly bound: number;
}

/** A program as sparse rows. `sense` is 1 to minimise and -1 to maximise. */
export interface SparseProgram {
  readonly sense: 1 | -1;
  readonly columns: Readonly<Record<"lower" | "upper" | "cost" | "integer", readonly number[]>>;
  readonly rows: Readonly<Record<"lower" | "upper" | "start", readonly number[]>>;
  readonly entries: Readonly<Record<"column" | "value", readonly number[]>>;
}

const ERROR = -1;
const ROW_WISE = 2;
const FEASIBLE = 2;
const UNBOUNDED_OR_INFEASIBLE = 9;
const STATUSES: Readonly<Record<number, Solution["status"]>> = {
  7: "optimal",
  8: "infeasible",
  10: "unbounded",
  13: "stopped",
  14: "stopped",
  16: "stopped",
  17: "stopped",
};

/** An instance that has grown beyond this is dropped, which is the only way to give its memory back. */
const KEPT_BYTES = 128e6;

class Overrun extends Error {}
class BadOption extends RangeError {}

let idle: HighsRuntime | undefined;
/** The first instance loads the solver's code. */
const startSolver = lazily(() => Boolean(idle = new HighsRuntime()));

function unsolved(status: Solution["status"], sense: number): Solution {
  return { status, values: null, objective: null, bound: (status === "infeasible" ? sense : -sense) * Infinity };
}

/** Solves `program`. A crash of the solver costs only this answer: the next call starts a new instance. */
export function solveWithHighs(program: SparseProgram, budget: Budget, options: SolveOptions): Solution {
  const { sense, columns, rows } = program;
  if (columns.cost.length === 0) {
    const feasible = rows.lower.every((lower, row) => lower <= 0 && rows.upper[row] >= 0);
    return feasible
      ? { status: "optimal", values: new Float64Array(), objective: 0, bound: 0 }
      : unsolved("infeasible", sense);
  }
  if (budget.spent()) return unsolved("stopped", sense);
  startSolver();
  // The instance is out of the pool while it works, so an interrupted notebook cell cannot leave a broken one there.
  const runtime = idle ?? new HighsRuntime();
  idle = undefined;
  runtime.onPulse = watchdog(runtime, budget);
  try {
    const solution = run(runtime, program, budget, options);
    runtime.onPulse = () => {};
    if (runtime.bytes <= KEPT_BYTES) idle = runtime;
    return solution;
  } catch (error) {
    if (error instanceof BadOption) throw error;
    return unsolved(error instanceof Overrun ? "stopped" : "failed", sense);
  }
}

/** Keeps progress reports coming, and ends a solve that outgrows its memory or ignores its time limit. */
function watchdog(runtime: HighsRuntime, budget: Budget): () => void {
  const deadline = performance.now() + budget.remaining * 1100 + 1000;
  const mostBytes = runtime.bytes + budget.bytes;
  return () => {
    budget.tick(20);
    if (performance.now() > deadline || runtime.bytes > mostBytes) throw new Overrun();
  };
}

function run(runtime: HighsRuntime, program: SparseProgram, budget: Budget, options: SolveOptions): Solution {
  const { sense, columns } = program;
  const whole = !options.relax && columns.integer.includes(1);
  const highs = runtime.call("create");
  const settings = {
    output_flag: false,
    time_limit: Math.min(budget.remaining, 1e9),
    mip_rel_gap: options.gap ?? 0,
    ...options.nodeLimit !== undefined && { mip_max_nodes: options.nodeLimit },
    ...options.highs,
  };
  for (const [name, value] of Object.entries(settings)) {
    const refused = runtime.call("setStringOptionValue", highs, name, String(value)) === ERROR;
    if (refused) throw new BadOption(`HiGHS does not accept the option ${name} = ${value}.`);
  }
  let solution = unsolved("failed", sense);
  if (pass(runtime, highs, program, whole)) {
    if (whole && options.start) runtime.call("setSolution", highs, Float64Array.from(options.start), 0, 0, 0);
    runtime.call("run", highs);
    const code = runtime.call("getModelStatus", highs);
    solution = code === UNBOUNDED_OR_INFEASIBLE && columns.cost.some((cost) => cost !== 0)
      ? tellApart(runtime, program, budget, options)
      : readSolution(runtime, highs, program, whole, STATUSES[code] ?? "failed");
  }
  runtime.call("destroy", highs);
  return solution;
}

/** Presolve may not know whether a program is unbounded or infeasible. Without its objective it is not unbounded. */
function tellApart(runtime: HighsRuntime, program: SparseProgram, budget: Budget, options: SolveOptions): Solution {
  const columns = { ...program.columns, cost: program.columns.cost.map(() => 0) };
  const { status } = run(runtime, { ...program, columns }, budget, options);
  return unsolved(status === "optimal" ? "unbounded" : status, program.sense);
}

function pass(runtime: HighsRuntime, highs: number, program: SparseProgram, whole: boolean): boolean {
  const { sense, columns, rows, entries } = program;
  const sizes = [columns.cost.length, rows.lower.length, entries.value.length];
  const ranges = [columns.cost, columns.lower, columns.upper, rows.lower, rows.upper].map((a) => new Float64Array(a));
  const matrix = [new Int32Array(rows.start), new Int32Array(entries.column), new Float64Array(entries.value)];
  const args = [highs, ...sizes, ROW_WISE, sense, 0, ...ranges, ...matrix];
  return (whole
    ? runtime.call("passMip", ...args, new Int32Array(columns.integer))
    : runtime.call("passLp", ...args)) !== ERROR;
}

function readSolution(
  runtime: HighsRuntime,
  highs: number,
  { sense, columns }: SparseProgram,
  whole: boolean,
  status: Solution["status"],
): Solution {
  if (status !== "optimal" && status !== "stopped") return unsolved(status, sense);
  const info = (type: string, name: string) =>
    runtime.read(1, (to) => runtime.call(`get${type}InfoValue`, highs, name, to));
  const proven = whole ? info("Double", "mip_dual_bound")[0] : -sense * Infinity;
  if (status === "stopped" && new Int32Array(info("Int", "primal_solution_status").buffer)[0] !== FEASIBLE) {
    return { ...unsolved(status, sense), bound: proven };
  }
  const values = runtime.read(columns.cost.length, (to) => runtime.call("getSolution", highs, to, 0, 0, 0))
    .map((value, v) => (whole && columns.integer[v] ? Math.round(value) : value) + 0);
  const objective = values.reduce((total, value, v) => total + value * columns.cost[v], 0);
  return { status, values, objective, bound: status === "optimal" && !whole ? objective : proven };
}
