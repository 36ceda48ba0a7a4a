/** Chooses tokens that make a graph live. Markings and buffer sizes differ only in which channels may get them. */
import { Budget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { volumeOf } from "../../transform/normalise.ts";
import type { Levels, SizedBuffer, SizingProblem } from "../buffers/problem.ts";
import { isTestable } from "../liveness/condition.ts";
import { lastingShortage } from "../liveness/deadlock.ts";
import { Execution, type Shortage } from "../liveness/execution.ts";
import { feedbackArcs } from "../liveness/feedback_arcs.ts";
import { cyclicParts, type Part, tokensNeverToBlock } from "../liveness/parts.ts";
import { type Additions, type Effort, shrink, topUp } from "../liveness/top_up.ts";
import { solveSystem, type SystemMethod } from "./program.ts";
import { livenessSystem } from "./system.ts";

/** The ways to choose tokens. `"feedback-arcs"` needs every channel of a cycle to be free. */
export type LevelMethod = "auto" | SystemMethod | "greedy" | "feedback-arcs";

/** Levels at which the graph is live, with the methods that gave them. */
export interface LiveLevels {
  readonly levels: Levels;
  readonly methods: ReadonlySet<Exclude<LevelMethod, "auto">>;
  readonly complete: boolean;
}

/** The default solves a linear program for systems of up to this many constraints. */
export const MOST_LP_CONSTRAINTS = 20_000;
/** The steps that the default spends on greedy execution, beyond a share per channel, and on shrinking. */
const GREEDY_STEPS = 2e6;
const GREEDY_STEPS_PER_CHANNEL = 400;
const SHRINK_STEPS = 2e6;
/** A greedy answer's share above the lower bound, below which only a quick program is tried, and above which any is. */
const SLIGHT_EXCESS = 0.02;
const POOR_EXCESS = 0.25;
/** Seconds for the last resort, after the budget has ended. */
const GRACE = 1;

interface Candidate {
  readonly added: Additions;
  readonly method: Exclude<LevelMethod, "auto">;
  readonly complete: boolean;
}

/** The graph with every sized channel at its level. */
export function modelAt({ model, buffers }: SizingProblem, levels?: Levels): GraphModel {
  const channels = [...model.channels];
  buffers.forEach(({ channel, least, offset, step }, b) => {
    channels[channel] = { ...channels[channel], tokens: least - offset + step * (levels?.[b] ?? 0) };
  });
  return { ...model, channels };
}

/** The level at which each switched-off channel can no longer block, since no other method knows such channels. */
export function switchedOffLevels(problem: SizingProblem): Levels {
  return Float64Array.from(problem.buffers, ({ channel, least, offset, step }) => {
    const own = problem.model.channels[channel];
    return isSwitchedOff(own) ? Math.max(0, Math.ceil((Number(tokensNeverToBlock(own)) - least + offset) / step)) : 0;
  });
}

/** The methods for one part. */
class PartSolver {
  constructor(
    readonly model: GraphModel,
    readonly part: Part,
    readonly sized: ReadonlyMap<number, SizedBuffer>,
    readonly budget: Budget,
  ) {}

  greedy(effort: Effort): Candidate | "deadlock" | undefined {
    const price = ({ channel, missing }: Shortage) => (this.sized.get(channel)?.weight ?? Infinity) * Number(missing);
    const added = topUp(this.model, this.part, price, effort);
    return added === "stopped" ? undefined : added === "deadlock" ? added : { added, method: "greedy", complete: true };
  }

  /** `undefined` if the fixed tokens fail the sufficient condition. `wanted` picks the method by the system's size. */
  byCondition(wanted: (constraints: number) => SystemMethod | undefined): Candidate | undefined {
    if (!isTestable(this.model, this.part)) return undefined;
    const system = livenessSystem(this.model, this.part, this.sized);
    const method = wanted(system.constraints.weight.length);
    const solved = method && solveSystem(system, method, this.budget);
    if (!solved) return undefined;
    const added = system.levers.map(({ buffer }, i) =>
      [buffer.channel, solved.levels[i] * BigInt(buffer.step)] as const
    );
    return { added: new Map(added), method, complete: solved.complete };
  }

  /** Enough on every sized channel never to block within an iteration. It is returned only if it is seen to run. */
  lastResort(): Candidate | undefined {
    const { model, part } = this;
    const cycles = new Map(part.actors.map((a, i) => [a, part.cycles[i]]));
    const execution = new Execution(model, part);
    const added: Additions = new Map();
    for (const c of part.channels.filter((c) => this.sized.has(c))) {
      const channel = model.channels[c];
      added.set(c, volumeOf(channel, cycles.get(channel.from)!) + tokensNeverToBlock(channel));
      execution.add(c, added.get(c)!);
    }
    const live = execution.run(new Budget("", { timeLimit: GRACE })) === "live";
    return live ? { added, method: "feedback-arcs", complete: false } : undefined;
  }

  cost({ added }: Candidate): number {
    let total = 0;
    added.forEach((tokens, c) => total += this.sized.get(c)!.weight * Number(tokens));
    return total;
  }

  leastCost(): number {
    const buffers = this.part.channels.flatMap((c) => this.sized.get(c) ?? []);
    return buffers.reduce((total, { least, weight }) => total + least * weight, 0);
  }

  /** The better of greedy execution and the sufficient condition, shrunk by further executions. */
  auto(greedily: Effort, shrinking: Effort): Candidate | "deadlock" | undefined {
    greedily.steps = Math.max(0, greedily.steps) + GREEDY_STEPS_PER_CHANNEL * this.part.channels.length;
    const greedy = this.greedy(greedily);
    if (greedy === "deadlock" || greedy?.added.size === 0) return greedy;
    const excess = greedy ? this.cost(greedy) / this.leastCost() : Infinity;
    // Without a solver the condition gives rough answers, which are worth their time only against a poor greedy one.
    const rough = excess > POOR_EXCESS ? "potentials" : undefined;
    // A system has over two constraints per channel, so a large part need not even be built.
    const most = excess > SLIGHT_EXCESS ? MOST_LP_CONSTRAINTS : MOST_LP_CONSTRAINTS / 20;
    const skip = !rough && 2 * this.part.channels.length > most;
    const other = skip ? undefined : this.byCondition((size) => size <= MOST_LP_CONSTRAINTS ? "lp" : rough);
    if (!greedy) return other;
    const best = other && this.cost(other) < this.cost(greedy) ? other : greedy;
    shrink(this.model, this.part, best.added, shrinking);
    return best;
  }

  /** `undefined` if `method` does not apply, or cannot finish. */
  by(method: LevelMethod, greedily: Effort, shrinking: Effort): Candidate | "deadlock" | undefined {
    if (method === "auto") return this.auto(greedily, shrinking);
    if (method === "greedy") return this.greedy({ budget: this.budget, steps: Infinity });
    if (method !== "feedback-arcs") return this.byCondition(() => method);
    const free = this.part.channels.every((c) => this.sized.has(c));
    return free ? { added: feedbackArcs(this.model, this.part), method, complete: true } : undefined;
  }
}

/** Levels at which the graph is live, `"deadlock"` if there are none, or `"stopped"` if that is not known. */
export function liveLevels(
  problem: SizingProblem,
  cycles: readonly bigint[],
  method: LevelMethod,
  budget: Budget,
): LiveLevels | "deadlock" | "stopped" {
  const levels = switchedOffLevels(problem);
  const model = modelAt(problem, levels);
  if (model.channels.some(lastingShortage)) return "deadlock";
  const sized = new Map(problem.buffers.map((buffer) => [buffer.channel, buffer]));
  const positions = new Map(problem.buffers.map((buffer, b) => [buffer.channel, b]));
  const [greedily, shrinking] = [{ budget, steps: GREEDY_STEPS }, { budget, steps: SHRINK_STEPS }];
  const methods = new Set<Candidate["method"]>();
  let complete = true;
  for (const part of cyclicParts(model, cycles)) {
    const solver = new PartSolver(model, part, sized, budget);
    const found = solver.by(method, greedily, shrinking) ?? solver.greedy({ budget, steps: Infinity }) ??
      solver.byCondition(() => "potentials") ?? solver.lastResort();
    if (found === undefined || found === "deadlock") return found ?? "stopped";
    // Tokens below a whole step are of no use.
    found.added.forEach((tokens, c) => levels[positions.get(c)!] += Number(tokens / BigInt(sized.get(c)!.step)));
    if (part.actors.length > 1) methods.add(found.method);
    complete &&= found.complete;
  }
  return { levels, methods, complete: complete && !budget.reason };
}
