/** Liveness: whether every actor can fire for ever in bounded memory. */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { type Count, toCount } from "../../math/integer.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type ExplicitGraph, makeExplicit } from "../../transform/explicit.ts";
import { balance } from "../consistency/balance.ts";
import { describeConflict, type RateConflict } from "../consistency/consistency.ts";
import { type ConditionTest, estimateWork, type Formulation, isTestable, testCondition } from "./condition.ts";
import { lastingShortage } from "./deadlock.ts";
import { type Ending, Execution, type Shortage } from "./execution.ts";
import { cyclicParts, type Part } from "./parts.ts";
import { findRemedy, type Remedy } from "./remedy.ts";

/** The ways to decide liveness. */
export const LIVENESS_METHODS = ["auto", "execution", "sc1", "sc2"] as const;
/** `"execution"` is exact. `"sc1"` and `"sc2"` are polynomial, and prove only liveness. `"auto"` combines them. */
export type LivenessMethod = typeof LIVENESS_METHODS[number];

/** One direction of a channel: its tokens, which the consumer waits for, or its free space, which the producer does. */
export interface Dependency {
  /** The channel's name. */
  readonly channel: string;
  /** What is waited for. */
  readonly needs: "tokens" | "space";
  /** The actor that would supply it. */
  readonly from: string;
  /** The actor that waits. */
  readonly to: string;
}

/** A dependency on which an actor waits for ever. */
export interface StarvedLink extends Dependency {
  /** The firings that the waiting actor never gets beyond. */
  readonly fired: Count;
  /** Tokens, or places in the buffer, that its next firing lacks. */
  readonly missing: Count;
}

/** A cycle of actors, each of which depends on the one before. */
export interface DependencyCycle<Link extends Dependency = Dependency> {
  /** The names of its actors, in order. */
  readonly actors: readonly string[];
  /** The names of its channels; the first joins the first actor to the second. */
  readonly channels: readonly string[];
  /** Its channels, each with what is waited for. */
  readonly links: readonly Link[];
}

/** The part of a proof by SC1 or SC2 that concerns one dependency. */
export interface LinkWeight extends Dependency {
  readonly multiplier: Count;
  readonly potential: Count;
}

/** The answer to the liveness question. */
export interface LivenessData extends Outcome {
  readonly live: boolean | null;
  readonly status: "live" | "deadlock" | "inconsistent" | "unknown";
  readonly method: Exclude<LivenessMethod, "auto"> | null;
  readonly work: Readonly<Record<Exclude<LivenessMethod, "auto">, number>> | null;
  readonly conflict: RateConflict | null;
  readonly starvedCycle: DependencyCycle<StarvedLink> | null;
  readonly remedy: Remedy | null;
  readonly cycleMean: Rational | null;
  readonly criticalCycle: DependencyCycle | null;
  /** The proof for the parts that passed a sufficient test. The others were executed. */
  readonly weights: readonly LinkWeight[];
}

/** What is known about the parts of a consistent graph, by position. */
interface Decision {
  readonly parts: readonly Part[];
  readonly work: NonNullable<LivenessData["work"]>;
  readonly tests: Map<Part, ConditionTest>;
  readonly proven: Set<Part>;
  method: Exclude<LivenessMethod, "auto">;
  starved?: readonly Shortage[];
  stopped: boolean;
}

/** The steps of an execution, in all and per channel, after which the default tries the sufficient test. */
const PATIENCE = 1e5;
const PATIENCE_PER_CHANNEL = 100;

function decide(model: GraphModel, cycles: readonly bigint[], method: LivenessMethod, budget: Budget): Decision {
  const parts = cyclicParts(model, cycles);
  const work = estimateWork(model, parts.filter((part) => part.actors.length > 1));
  const tested = work.sc1 < work.sc2 ? "sc1" : "sc2";
  const cheapest = work.execution <= work[tested] ? "execution" : tested;
  const first = method === "auto" ? cheapest : method;
  const decision: Decision = { parts, work, tests: new Map(), proven: new Set(), method: first, stopped: false };
  const lasting = model.channels.map(lastingShortage).find(Boolean);
  if (lasting) return { ...decision, method: "execution", starved: [lasting] };

  const passes = (part: Part, form: Formulation): boolean => {
    if (!isTestable(model, part)) return false;
    const test = testCondition(model, part, form, budget);
    if (test) decision.tests.set(part, test);
    else decision.stopped = true;
    return test?.mean.lt(0) ?? false;
  };
  const execute = (part: Part): Ending => {
    const execution = new Execution(model, part);
    // The estimate does not see how far initial phases make actors run ahead, so a slow execution gives the test a turn.
    const patient = method !== "auto" || first !== "execution" || !isTestable(model, part);
    let ending = execution.run(budget, patient ? Infinity : PATIENCE + PATIENCE_PER_CHANNEL * part.channels.length);
    if (ending === "stopped" && !patient) {
      if (passes(part, "smaller")) {
        decision.method = tested;
        return "live";
      }
      ending = execution.run(budget);
    }
    if (part.actors.length > 1 || ending !== "live") decision.method = "execution";
    return ending;
  };

  if (first !== "execution") {
    for (const part of parts) if (passes(part, method === "auto" ? "smaller" : first)) decision.proven.add(part);
  }
  const executes = method === "auto" || method === "execution";
  // Small parts go first, so that a long execution cannot hide a deadlock that is quick to find.
  const size = (part: Part) => part.cycles.reduce((total, count) => total + Number(count), 0);
  const open = parts.filter((part) => !decision.proven.has(part) && (executes || part.actors.length === 1));
  for (const [part] of open.map((part) => [part, size(part)] as const).sort((a, b) => a[1] - b[1])) {
    const ending = execute(part);
    if (ending === "live") decision.proven.add(part);
    else if (ending === "stopped") decision.stopped = true;
    else return { ...decision, starved: ending };
  }
  return decision;
}

/** The verdict alone: `null` if the budget ends first, and `false` also for an inconsistent graph. */
export function isLive(model: GraphModel, budget: Budget, method: LivenessMethod = "auto"): boolean | null {
  const solved = balance(model);
  if ("conflict" in solved) return false;
  const { starved, proven, parts } = decide(makeExplicit(model).model, solved.iteration.cycles, method, budget);
  return starved ? false : proven.size === parts.length || null;
}

function nameDependency({ model, origins }: ExplicitGraph, c: number): Dependency {
  const origin = origins[c];
  const { name } = model.channels[origin.kind === "space" ? origin.channel : c];
  const [from, to] = [model.actors[model.channels[c].from].name, model.actors[model.channels[c].to].name];
  return { channel: name, needs: origin.kind === "space" ? "space" : "tokens", from, to };
}

function asCycle<Link extends Dependency>(links: Link[]): DependencyCycle<Link> {
  return { actors: links.map((link) => link.from), channels: links.map((link) => link.channel), links };
}

/** Names the cycle that `findDeadlock` returned. */
export function describeStarvation(explicit: ExplicitGraph, cycle: readonly Shortage[]): DependencyCycle<StarvedLink> {
  const { channels } = explicit.model;
  const first = cycle.reduce(
    (best, { channel }, i) => channels[channel].from < channels[cycle[best].channel].from ? i : best,
    0,
  );
  return asCycle([...cycle.slice(first), ...cycle.slice(0, first)].map(({ channel, fired, missing }) => (
    { ...nameDependency(explicit, channel), fired: toCount(fired), missing: toCount(missing) }
  )));
}

const NOTHING_KNOWN = {
  guarantee: "exact",
  complete: true,
  semantics: "untimed; every actor must fire for ever in bounded memory",
  method: null,
  work: null,
  conflict: null,
  starvedCycle: null,
  remedy: null,
  cycleMean: null,
  criticalCycle: null,
  weights: [],
} as const;

/** The verdict on a graph that there was no time to look at. */
export const UNKNOWN_LIVENESS: LivenessData = {
  live: null,
  status: "unknown",
  ...NOTHING_KNOWN,
  guarantee: "bound",
  complete: false,
};

/** The verdict with its evidence and, on deadlock, a remedy that spares the `fixed` channels if it can. */
export function liveness(
  model: GraphModel,
  budget: Budget,
  method: LivenessMethod = "auto",
  fixed?: ReadonlySet<string>,
): LivenessData {
  const solved = balance(model);
  if ("conflict" in solved) {
    return {
      live: false,
      status: "inconsistent",
      ...NOTHING_KNOWN,
      conflict: describeConflict(model, solved.conflict),
    };
  }
  const { cycles } = solved.iteration;
  const explicit = makeExplicit(model);
  const decision = decide(explicit.model, cycles, method, budget);
  const { parts, proven, tests, starved } = decision;
  const worst = [...tests.values()].filter(({ cycle }) => cycle.length > 0).reduce<ConditionTest | null>(
    (a, b) => a?.mean.ge(b.mean) ? a : b,
    null,
  );
  const known = {
    ...NOTHING_KNOWN,
    method: decision.method,
    work: decision.work,
    cycleMean: worst?.mean ?? null,
    criticalCycle: worst && asCycle(worst.cycle.map((c) => nameDependency(explicit, c))),
  };
  if (starved) {
    const settled = new Set([...proven].map((part) => part.channels[0]));
    const remedy = findRemedy(model, explicit, cycles, (part) => !settled.has(part.channels[0]), budget, fixed);
    return { live: false, status: "deadlock", ...known, starvedCycle: describeStarvation(explicit, starved), remedy };
  }
  if (proven.size < parts.length) {
    return { live: null, status: "unknown", ...known, guarantee: "bound", complete: !decision.stopped };
  }
  const weights = [...tests].filter(([, test]) => test.mean.lt(0)).flatMap(([part, test]) =>
    test.weights.map(({ multiplier, potential }, i) => (
      { ...nameDependency(explicit, part.channels[i]), multiplier: toCount(multiplier), potential: toCount(potential) }
    ))
  );
  return { live: true, status: "live", ...known, weights };
}
