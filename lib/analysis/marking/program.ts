/** Solves a system by linear or mixed-integer programming. Only exactly checked settings leave this file. */
import type { Budget } from "../../math/budget.ts";
import { LinearProgram, type Term } from "../../math/linear_program.ts";
import { type Setting, settingAt, settingNear, type System } from "./system.ts";
import { tighten } from "./tighten.ts";

/** `"potentials"` needs no solver: it starts from the earliest potentials, and only tightens. */
export type SystemMethod = "lp" | "milp" | "potentials";

/** A setting, and whether the method that was asked for ran to its end. */
export interface SolvedSystem extends Setting {
  readonly complete: boolean;
}

const FRACTION_BITS = 40n;
const ONE = 2 ** Number(FRACTION_BITS);

/** The program, with potentials measured in `scale` so that typical coefficients are near 1. Levels come last. */
function programOf({ constraints, levers }: System, scale: bigint): LinearProgram {
  const { nodes, from, to, weight } = constraints;
  const real = (value: bigint) => Number((value << FRACTION_BITS) / scale) / ONE;
  const program = new LinearProgram();
  for (let node = 0; node < nodes; node++) program.variable({ lower: -Infinity });
  const relief = new Map(
    levers.map((
      { edge, unit, buffer },
    ): [number, Term] => [edge, [program.variable({ cost: buffer.weight * buffer.step, integer: true }), real(unit)]]),
  );
  weight.forEach((least, edge) => {
    const terms: Term[] = [[to[edge], 1], [from[edge], -1]];
    program.atLeast(relief.has(edge) ? [...terms, relief.get(edge)!] : terms, real(least));
  });
  return program;
}

/** Rounds the solver's levels up. If they fail the exact check, its potentials still lead to levels that pass. */
function roundUp(system: System, values: Float64Array, scale: bigint): Setting {
  const { nodes } = system.constraints;
  const levels = Array.from(values.subarray(nodes), (level) => BigInt(Math.max(0, Math.ceil(level - 1e-6))));
  const lowest = values.subarray(0, nodes).reduce((least, value) => Math.min(least, value));
  const hint = () =>
    Array.from(values.subarray(0, nodes), (x) => BigInt(Math.round((x - lowest) * ONE)) * scale >> FRACTION_BITS);
  return settingAt(system, levels) ?? settingNear(system, hint())!;
}

function costOf({ levers }: System, { levels }: Setting): number {
  return levers.reduce((total, { buffer }, i) => total + buffer.weight * buffer.step * Number(levels[i]), 0);
}

/** Cheap levels at which the system holds, also when the budget ends first; `undefined` if there are none. */
export function solveSystem(system: System, method: SystemMethod, budget: Budget): SolvedSystem | undefined {
  let best = settingNear(system);
  if (!best) return undefined;
  const units = system.levers.map(({ unit }) => unit).sort((a, b) => a < b ? -1 : 1);
  const scale = units[units.length >> 1];
  const representable = units.length > 0 && units[units.length - 1] / units[0] < 10n ** 15n;
  let complete = true;
  let improved = false;
  if (method !== "potentials" && costOf(system, best) > 0) {
    const program = representable ? programOf(system, scale) : undefined;
    for (const relax of method === "lp" ? [true] : [true, false]) {
      // Strictness is a tiny margin, which the solver's usual tolerance would swallow.
      const highs = { mip_feasibility_tolerance: 1e-9 };
      const solution = program?.minimise(budget.part(0.9), { relax, highs });
      complete &&= solution?.status === "optimal";
      if (!solution?.values) continue;
      const setting = roundUp(system, solution.values, scale);
      tighten(system, setting, budget);
      if (!improved || costOf(system, setting) < costOf(system, best)) best = setting;
      improved = true;
    }
  }
  if (!improved) tighten(system, best, budget);
  return { ...best, complete: complete && !budget.reason };
}
