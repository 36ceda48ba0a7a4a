/** Small initial markings and small capacities that keep a graph live, and optionally within a period. */
import { UsageError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { channelFinder, graphClass, isBuffer, keyedByName } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { stepOf } from "../../transform/normalise.ts";
import { capacitiesAt, type Levels, sizeAt, type SizingProblem, sizingProblem } from "../buffers/problem.ts";
import { balance, type Iteration } from "../consistency/balance.ts";
import { describeConflict, type RateConflict } from "../consistency/consistency.ts";
import { type DependencyCycle, liveness, type StarvedLink } from "../liveness/liveness.ts";
import { canBlock, tokensNeverToBlock } from "../liveness/parts.ts";
import { type LevelMethod, liveLevels } from "./live_levels.ts";
import { periodicLevels } from "./periodic_levels.ts";

/** The ways to size buffers. */
export const CAPACITY_METHODS = ["auto", "lp", "milp", "potentials", "greedy"] as const;
/** The ways to choose a marking. */
export const MARKING_METHODS = [...CAPACITY_METHODS, "feedback-arcs"] as const;

/** What is to be chosen, and how. */
export interface TokenRequest {
  readonly method?: LevelMethod;
  readonly period?: Rational;
  readonly channels?: readonly string[];
  readonly unit?: "tokens" | "bytes";
}

/** `"infeasible"`: no one-periodic schedule has the period, though another schedule may. */
export type TokenStatus = "feasible" | "deadlock" | "inconsistent" | "infeasible" | "unknown";

/** A marking or a set of capacities. The values are `null` unless the status is `"feasible"`. */
export interface TokenData extends Outcome {
  readonly status: TokenStatus;
  /** The names of the channels that were chosen for. */
  readonly channels: readonly string[];
  /** The new initial tokens, by channel. */
  readonly tokens: Readonly<Record<string, number>> | null;
  /** The new capacities, by channel. */
  readonly capacities: Readonly<Record<string, number>> | null;
  readonly size: number | null;
  readonly lowerBound: number | null;
  readonly unit: "tokens" | "bytes";
  /** The methods that gave the values. Parts of a graph may differ. */
  readonly methods: readonly Exclude<LevelMethod, "auto">[];
  readonly period: Rational | null;
  /** With a period: the first start of each cyclic phase, by actor. */
  readonly starts: Readonly<Record<string, readonly Rational[]>> | null;
  readonly bestPeriod: Rational | null;
  readonly starvedCycle: DependencyCycle<StarvedLink> | null;
  readonly conflict: RateConflict | null;
}

type Solved = Partial<TokenData> & { readonly status: TokenStatus; readonly levels?: Levels };

/** The problem whose least values are those at `levels`. */
function raisedTo(problem: SizingProblem, levels: Levels): SizingProblem {
  return {
    ...problem,
    buffers: problem.buffers.map((own, b) => ({ ...own, least: own.least + own.step * levels[b] })),
  };
}

function solveLive(problem: SizingProblem, { cycles }: Iteration, method: LevelMethod, budget: Budget): Solved {
  const found = liveLevels(problem, cycles, method, budget);
  if (typeof found === "string") {
    return found === "deadlock" ? { status: found } : { status: "unknown", complete: false };
  }
  const other = method === "auto" ? undefined : [...found.methods].find((used) => used !== method);
  const cause = budget.reason ? "reached its limit" : "does not apply to the tokens that are fixed";
  const warnings = other ? [`Method ${show(method)} ${cause}, so ${show(other)} was used.`] : [];
  return { status: "feasible", levels: found.levels, methods: [...found.methods], complete: found.complete, warnings };
}

function solve(
  problem: SizingProblem,
  iteration: Iteration,
  { method = "auto", period }: TokenRequest,
  budget: Budget,
): Solved {
  if (!period) return solveLive(problem, iteration, method, budget);
  const timed = periodicLevels(problem, iteration, period, method as "auto" | "lp" | "milp" | "potentials", budget);
  if ("bestPeriod" in timed) return { status: "infeasible", ...timed };
  const { actors } = problem.model;
  const { levels, complete } = timed;
  const solved = { levels, complete, methods: [timed.method], starts: keyedByName(actors, (_, a) => timed.starts[a]) };
  // A schedule proves liveness, unless firings take no time or must first get through initial phases and thresholds.
  if (graphClass(problem.model) !== "pcg" && actors.every(({ time }) => !time.includes(0))) {
    return { status: "feasible", ...solved };
  }
  const extra = solveLive(raisedTo(problem, levels), iteration, "auto", budget);
  if (!extra.levels) return extra;
  return {
    status: "feasible",
    ...solved,
    levels: levels.map((level, b) => level + extra.levels![b]),
    complete: complete && extra.complete,
  };
}

/** Solves `problem`. `loosened` is the graph without the constraints that are chosen, which explains a failure. */
function answer(
  model: GraphModel,
  problem: SizingProblem,
  loosened: () => GraphModel,
  field: "tokens" | "capacities",
  request: TokenRequest,
  budget: Budget,
): TokenData {
  const { period = null, unit = "tokens" } = request;
  const blank = {
    guarantee: "exact",
    complete: true,
    semantics: `space is claimed at a firing's start and freed at its end${period ? "; one-periodic schedule" : ""}`,
    channels: problem.buffers.map(({ name }) => name),
    tokens: null,
    capacities: null,
    size: null,
    lowerBound: null,
    unit,
    methods: [],
    period,
    starts: null,
    bestPeriod: null,
    starvedCycle: null,
    conflict: null,
  } as const;
  const balanced = balance(model);
  if ("conflict" in balanced) {
    return { status: "inconsistent", ...blank, conflict: describeConflict(model, balanced.conflict) };
  }
  const { levels, status, ...solved } = solve(problem, balanced.iteration, request, budget);
  if (levels) {
    const [size, lowerBound] = [sizeAt(problem, levels), sizeAt(problem, levels.map(() => 0))];
    const values = { tokens: {}, capacities: {}, [field]: capacitiesAt(problem, levels) };
    return {
      status,
      ...blank,
      ...solved,
      ...values,
      size,
      lowerBound,
      guarantee: size === lowerBound ? "exact" : "bound",
    };
  }
  const { starvedCycle } = status === "unknown" ? blank : liveness(loosened(), budget);
  if (starvedCycle) return { status: "deadlock", ...blank, starvedCycle };
  const known = status === "infeasible";
  return { status: known ? status : "unknown", ...blank, ...solved, guarantee: "bound", complete: known };
}

function checkMethod({ method, period }: TokenRequest, where: string): void {
  if (!period || (method !== "greedy" && method !== "feedback-arcs")) return;
  throw new UsageError(
    `${where}: method ${show(method)} knows no time, so it cannot keep a period. Use "lp", "milp" or "potentials".`,
  );
}

function withoutCapacities(model: GraphModel, lifts: (channel: Channel) => boolean): GraphModel {
  const lift = ({ capacity: _capacity, ...unbounded }: Channel) => unbounded;
  return { ...model, channels: model.channels.map((channel) => lifts(channel) ? lift(channel) : channel) };
}

/** Small capacities for the buffers in `request.channels`, by default all. Other channels keep theirs. */
export function liveCapacities(
  model: GraphModel,
  request: TokenRequest,
  budget: Budget,
  where = "liveCapacities()",
): TokenData {
  checkMethod(request, where);
  const problem = sizingProblem(model, request, where);
  const loosened = () => {
    const sized = new Set(problem.buffers.map(({ name }) => name));
    return withoutCapacities(model, ({ name }) => sized.has(name));
  };
  return answer(model, problem, loosened, "capacities", request, budget);
}

/** By default all buffers, and the self-loops that block. Such a self-loop gets what it needs, and no more. */
function markingProblem(model: GraphModel, { channels, unit }: TokenRequest, where: string): SizingProblem {
  const named = channels && new Set(channels.map(channelFinder(model, `${where}: channels`)));
  const buffers = model.channels.flatMap((channel, c) => {
    const loop = channel.from === channel.to;
    if (!(named?.has(c) ?? (isBuffer(channel) || (loop && canBlock(channel))))) return [];
    const least = loop ? Number(tokensNeverToBlock(channel)) : 0;
    const weight = unit === "bytes" ? channel.tokenSize ?? 1 : 1;
    return [{ name: channel.name, channel: c, offset: 0, least, most: Infinity, step: stepOf(channel), weight }];
  });
  return { model: makeExplicit(model).model, buffers };
}

/** Raises the capacities of `model` as far as its new tokens need. */
function fitCapacities(model: GraphModel, marking: TokenData, request: TokenRequest, budget: Budget): TokenData {
  const tokens = marking.tokens!;
  const channels = model.channels.map((own) =>
    Object.hasOwn(tokens, own.name) ? { ...own, tokens: tokens[own.name] } : own
  );
  const bounded = channels.flatMap((own, c) => own.capacity === undefined ? [] : [{ ...own, c }]);
  const marked = {
    ...model,
    channels: channels.map((own) => own.capacity! < own.tokens ? { ...own, capacity: own.tokens } : own),
  };
  const explicit = makeExplicit(marked);
  const buffers = bounded.map(({ name, tokens: offset }, i) => {
    const channel = channels.length + i;
    const space = explicit.model.channels[channel];
    const step = stepOf(space);
    return {
      name,
      channel,
      offset,
      least: offset + space.tokens - space.tokens % step,
      most: Infinity,
      step,
      weight: 1,
    };
  });
  const loosened = () => withoutCapacities(marked, () => true);
  const fitted = answer(
    marked,
    { model: explicit.model, buffers },
    loosened,
    "capacities",
    { period: request.period },
    budget,
  );
  if (!fitted.capacities) return { ...fitted, channels: marking.channels, unit: marking.unit };
  const raised = bounded.filter(({ name, capacity }) => fitted.capacities![name] > capacity!);
  const warning = `The marking does not fit the graph's capacities, so ${raised.length} of them were raised.`;
  return {
    ...marking,
    capacities: keyedByName(raised, ({ name }) => fitted.capacities![name]),
    starts: fitted.starts,
    complete: marking.complete && fitted.complete,
    warnings: [...marking.warnings ?? [], ...raised.length > 0 ? [warning] : []],
  };
}

/** Few initial tokens for the channels in `request.channels`. Capacities are raised where the marking needs that. */
export function liveMarking(
  model: GraphModel,
  request: TokenRequest,
  budget: Budget,
  where = "liveMarking()",
): TokenData {
  checkMethod(request, where);
  const unbounded = withoutCapacities(model, ({ capacity }) => capacity !== undefined);
  const problem = markingProblem(unbounded, request, where);
  const loosened = () => {
    const chosen = new Set(problem.buffers.map(({ channel }) => channel));
    return { ...unbounded, channels: unbounded.channels.filter((_, c) => !chosen.has(c)) };
  };
  const marking = answer(unbounded, problem, loosened, "tokens", request, budget);
  const bounded = model.channels.some(({ capacity }) => capacity !== undefined);
  return bounded && marking.tokens ? fitCapacities(model, marking, request, budget) : marking;
}
