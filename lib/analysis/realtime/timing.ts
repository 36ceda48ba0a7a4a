/** Best and worst periods and latencies on shared buses, with verdicts and diagnostics (Fakih 2016). */
import { itemsByName, lookUp } from "../../base/names.ts";
import type { Outcome } from "../../base/outcome.ts";
import { listOf, show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { baselines } from "./baseline.ts";
import { type SafeBounds, safeBounds } from "./bounds.ts";
import { type Exploration, explore } from "./explore.ts";
import type { Metric, Path, Seen } from "./observers.ts";
import { inUnits, type System } from "./system.ts";
import { traceOf } from "./trace.ts";

/** What is known about the values that a period or a latency takes. */
export interface TimingRange {
  /** The least in any run. `null` if the search did not finish, or there is none. */
  readonly best: Rational | null;
  /** The greatest in any run. `null` if the search did not finish, on deadlock, and if it is unbounded. */
  readonly worst: Rational | null;
  /** The least that the search met. Some run attains it. */
  readonly bestSeen: Rational | null;
  /** The greatest that the search met. Some run attains it, but it is no guarantee. */
  readonly worstSeen: Rational | null;
  /** A closed-form value that no run exceeds, however the search ended. `null` if there is none. */
  readonly bound: Rational | null;
}

/** The timing of one application. A verdict is `null` where the search ended before it was known. */
export interface ApplicationTiming {
  /** The time between two completions in a row. */
  readonly period: TimingRange;
  /** The time from an iteration's release, or else from the activation of its source, to its completion. */
  readonly latency: TimingRange;
  /** The mean period if every attempt waited for the longest transfers of all other tiles. It is for comparison, and no guarantee. */
  readonly baseline: Rational | null;
  /** Which of the two ranges the deadline and the finding are about. */
  readonly metric: Metric;
  /** `null` if none was given. */
  readonly deadline: Rational | null;
  /** Whether every run meets the deadline, which a lost release misses if it is on latency. `null` also if none was given. */
  readonly meetsDeadline: boolean | null;
  /** Whether some run goes on for ever without completing another iteration, although nothing deadlocks. */
  readonly starves: boolean | null;
  /** Whether a release can be lost, because the one before it is still waiting. */
  readonly missesReleases: boolean | null;
  /** Whether an iteration can begin before the one before it is complete. */
  readonly overlaps: boolean | null;
  /** Whether its channels hold their initial tokens at every completion. Pipelined applications' do not. */
  readonly restoresTokens: boolean | null;
}

/** One link of a deadlock: an actor waits for the next one in the list, and the last for the first. */
export interface TimingWait {
  /** The actor that waits. */
  readonly actor: string;
  /** Its processor. */
  readonly tile: string;
  /** The channel that it is at. */
  readonly channel: string;
  /** What it lacks. */
  readonly needs: "tokens" | "space" | "bus";
}

/** The answer. After an unfinished search, the diagnostics are what was seen so far. */
export interface TimingData extends Outcome {
  readonly applications: Readonly<Record<string, ApplicationTiming>>;
  readonly live: boolean | null;
  readonly deadlock: readonly TimingWait[] | null;
  readonly buses: Readonly<Record<string, { readonly requests: number; readonly contended: boolean | null }>>;
  readonly attempts: Readonly<Record<string, { readonly fewest: number | null; readonly most: number | null }>>;
  readonly occupancy: Readonly<Record<string, number>>;
  readonly parallel: readonly (readonly [string, string])[];
  readonly search: {
    readonly engine: "events" | "zones";
    readonly states: number;
    readonly events: number;
    readonly bytes: number;
  };
  /** The runs behind the values, in the order of the applications. */
  readonly evidence: { readonly seen: readonly Seen[]; readonly deadlock: Path | null };
}

/** What the applications are held to. */
export interface Requirement {
  readonly deadline?: Rational | ReadonlyMap<string, Rational>;
  readonly metric?: Metric;
}

/** The semantics of all results of this folder. */
export const SHARED_BUS = "firings read, compute and write in turn, and reserve nothing; ties happen in any order";

/** The deadline of each application. Throws if one is given for an unknown name. */
export function deadlinesOf({ applications }: System, { deadline }: Requirement, where: string): (Rational | null)[] {
  if (!deadline || deadline instanceof Rational) return applications.map(() => deadline ?? null);
  const known = itemsByName(applications);
  for (const name of deadline.keys()) lookUp(known, name, "application", `${where}: deadline`);
  return applications.map(({ name }) => deadline.get(name) ?? null);
}

/** Ticks as a time, where there are any. */
export function finite(system: System, ticks: number | undefined): Rational | null {
  return ticks === undefined || ticks === Infinity ? null : inUnits(system, ticks);
}

function applicationTiming(
  system: System,
  { complete, deadlock }: Exploration,
  seen: Seen,
  bounds: SafeBounds,
  { metric, deadline, baseline }: Pick<ApplicationTiming, "metric" | "deadline" | "baseline">,
  triggered: boolean,
): ApplicationTiming {
  const [covered, stalls] = [complete && !deadlock, deadlock !== undefined || seen.starvation !== undefined];
  const [period, latency] = (["period", "latency"] as const).map((which): TimingRange => {
    const [bestSeen, worstSeen] = [seen[which].best, seen[which].worst].map((extreme) =>
      finite(system, extreme?.ticks)
    );
    const bound = stalls ? null : finite(system, bounds[which]);
    return {
      best: covered ? bestSeen : null,
      worst: covered && !stalls ? worstSeen : null,
      bestSeen,
      worstSeen,
      bound,
    };
  });
  const { worst, worstSeen, bound } = { period, latency }[metric];
  const possible = (found: boolean) => found || (covered ? false : null);
  const missesReleases = triggered && possible(seen.misses);
  // A lost release is never answered, and no latency shows that.
  const unanswered = metric === "latency" && missesReleases;
  const verdict = (due: Rational) =>
    stalls || unanswered || worstSeen?.gt(due) ? false : unanswered === false && (worst ?? bound)?.le(due) || null;
  return {
    period,
    latency,
    baseline,
    metric,
    deadline,
    meetsDeadline: deadline && verdict(deadline),
    starves: possible(seen.starvation !== undefined),
    missesReleases,
    overlaps: possible(seen.overlaps),
    restoresTokens: seen.drifts ? false : covered || null,
  };
}

function waitsOf(system: System, { lanes, onBuses, path }: NonNullable<Exploration["deadlock"]>): TimingWait[] {
  const latest = new Map(traceOf(system, path).marks.map((mark) => [system.tasks[mark.task].lane, mark]));
  return lanes.map((lane) => {
    const { task, tile, access } = latest.get(lane)!;
    const needs = onBuses ? "bus" : access!.writes ? "space" : "tokens";
    return {
      actor: system.tasks[task].name,
      tile: system.tiles[tile].name,
      channel: system.fifos[access!.channel].name,
      needs,
    };
  });
}

function caveats({ applications }: System, { seen }: Exploration): string[] {
  const about = (flag: "misses" | "runsAhead", sentence: (names: string) => string) => {
    const names = applications.filter((_, i) => seen[i][flag]).map(({ name }) => show(name));
    return names.length > 0 ? [sentence(listOf(names, 4))] : [];
  };
  return [
    ...about("misses", (names) => `Releases of ${names} can be lost, and those have no latency. Lengthen the period.`),
    ...about(
      "runsAhead",
      (names) => `The sink of ${names} can complete an iteration before its source begins it; those have no latency.`,
    ),
  ];
}

/** Explores a system within the budget. */
export function timing(system: System, requirement: Requirement, budget: Budget, where: string): TimingData {
  const { applications, tasks, buses, fifos } = system;
  const deadlines = deadlinesOf(system, requirement, where);
  const [bounds, found] = [safeBounds(system), explore(system, budget)];
  const { complete, seen, deadlock, states, events, bytes, requests, fewestAttempts, mostAttempts } = found;
  const live = deadlock || seen.some(({ starvation }) => starvation) ? false : complete || null;
  const pessimistic = live ? baselines(system, mostAttempts, budget) : [];
  const pairs = [...found.together].map((pair) =>
    [Math.floor(pair / tasks.length), pair % tasks.length].sort((a, b) => a - b)
  );
  return {
    guarantee: complete ? "exact" : "bound",
    complete,
    semantics: SHARED_BUS,
    warnings: [...system.warnings, ...caveats(system, found)],
    applications: keyedByName(applications, ({ trigger }, i) =>
      applicationTiming(system, found, seen[i], bounds[i], {
        metric: requirement.metric ?? (trigger ? "latency" : "period"),
        deadline: deadlines[i],
        baseline: pessimistic[i] ?? null,
      }, trigger !== undefined)),
    live,
    deadlock: deadlock ? waitsOf(system, deadlock) : null,
    buses: keyedByName(buses, (_, bus) => (
      { requests: requests[bus], contended: requests[bus] > 1 || (complete && !deadlock ? false : null) }
    )),
    attempts: keyedByName(tasks, ({ lane }, a) => {
      const fired = fewestAttempts[a] < Infinity;
      return { fewest: fired ? fewestAttempts[a] : null, most: fired && !found.endless[lane] ? mostAttempts[a] : null };
    }),
    occupancy: keyedByName(fifos, (_, c) => found.peaks[c]),
    parallel: pairs.sort((p, q) => p[0] - q[0] || p[1] - q[1]).map(([a, b]) => [tasks[a].name, tasks[b].name]),
    search: { engine: system.fixed ? "events" : "zones", states, events, bytes },
    evidence: { seen, deadlock: deadlock?.path ?? null },
  };
}
