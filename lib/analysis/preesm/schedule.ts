/** One iteration of a scenario on its platform, where each firing may take any processor that its actor may. */
import { LimitError, ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { bucket, buckets, type Digraph, topologicalOrder } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Deployment } from "../../model/deployment.ts";
import type { GraphModel } from "../../model/graph.ts";
import { timeOn } from "../../model/graph_queries.ts";
import { partsOf, type Processor } from "../../model/platform.ts";
import { Router, routeTime } from "../../model/routes.ts";
import type { Execution } from "../hierarchy/choices.ts";
import { flattenSettled } from "../hierarchy/flatten.ts";
import { allLive } from "../hierarchy/live.ts";
import type { Nest } from "../hierarchy/resolve.ts";
import { settle } from "../hierarchy/settle.ts";
import { listSchedule, upwardRanks } from "../scheduling/list_scheduler.ts";
import { deadlocked, type FiringScheduleData, lastEnd, type PlacedFiring } from "../virtual_dag/schedule.ts";
import { actorPath, eligibility } from "./constraints.ts";

/** What a scenario's schedule takes into account. */
export interface ScenarioScheduleSettings {
  /** Default `"relaxed"`. With `"hierarchical"`, each firing of a subgraph is atomic. */
  readonly execution?: Execution;
  /** Whether data takes time to reach another processor. Default true. */
  readonly transfers?: boolean;
  /**
   * Whether a fork, join, broadcast or round buffer without a time copies the bytes that it writes, at the scenario's
   * `memcpyspeed`. Default false: it only passes addresses.
   */
  readonly copies?: boolean;
}

/** The list scheduler adds times as doubles, which must stay finite. */
const LONGEST = 1e100;

/** The firings of one iteration, with what each costs where. */
class Costs {
  readonly processors: readonly Processor[];
  readonly dag: Digraph;
  /** Per firing and processor; `undefined` where it may not run. */
  readonly times: readonly (readonly (Rational | undefined)[])[];
  readonly #bytes: readonly number[];
  readonly #router: Router | undefined;
  readonly #transferTimes = new Map<string, Rational | undefined>();

  constructor(readonly graph: GraphModel, deployment: Deployment, { transfers, copies }: ScenarioScheduleSettings) {
    this.processors = partsOf(deployment.platform, "processor");
    this.#router = transfers === false ? undefined : new Router(deployment.platform);
    const bytesOn = ({ role, produce, tokenSize = 1 }: GraphModel["channels"][number]) =>
      role === undefined ? produce[0] * tokenSize : 0;
    const within = graph.channels.filter(({ tokens }) => tokens === 0);
    this.dag = { nodes: graph.actors.length, from: within.map(({ from }) => from), to: within.map(({ to }) => to) };
    this.#bytes = within.map(bytesOn);
    const written = graph.actors.map(() => 0);
    for (const channel of graph.channels) written[channel.from] += bytesOn(channel);
    const [mayRun, speeds] = [eligibility(deployment), new Map(copies ? deployment.copySpeeds : [])];
    this.times = graph.actors.map((actor, a) => {
      const times = this.processors.map((processor) => {
        if (!mayRun(actor, processor)) return undefined;
        const [time, speed] = [Rational.from(timeOn(actor, processor.type)![0]), speeds.get(processor.type ?? "")];
        return speed && actor.kind && time.eq(0) ? Rational.from(written[a]).mul(speed.perByte).add(speed.setup) : time;
      });
      if (times.some((time) => Number(time) > LONGEST)) {
        throw new LimitError(`schedule(): actor ${show(actor.name)} takes over ${LONGEST}. Use a larger unit of time.`);
      }
      if (times.some(Boolean)) return times;
      throw new ModelError(
        `schedule(): actor ${show(actor.name)} has no time on a processor that it may take. Set one.`,
      );
    });
  }

  /** The time that an edge's data takes between two processors; `undefined` if there is no route. */
  transfer(edge: number, from: number, to: number): Rational | undefined {
    const bytes = this.#bytes[edge];
    if (!this.#router || bytes === 0 || from === to || from < 0 || to < 0) return Rational.ZERO;
    const key = `${from} ${to} ${bytes}`;
    if (!this.#transferTimes.has(key)) {
      const route = this.#router.shortest(this.processors[from].name, this.processors[to].name);
      this.#transferTimes.set(key, route && routeTime(route, bytes));
    }
    return this.#transferTimes.get(key);
  }
}

/** The earliest exact times for given processors and orders. The list scheduler's own times are doubles. */
function retimed(
  costs: Costs,
  sequences: readonly (readonly number[])[],
  place: (node: number) => number,
  duration: (node: number) => Rational,
): PlacedFiring[] {
  const { dag, graph: { actors }, processors } = costs;
  const from = [...Array.from(dag.from), ...sequences.flatMap((nodes) => nodes.slice(0, -1))];
  const to = [...Array.from(dag.to), ...sequences.flatMap((nodes) => nodes.slice(1))];
  const incoming = buckets(dag.nodes, to);
  const firings = new Array<PlacedFiring>(dag.nodes);
  for (const node of topologicalOrder({ nodes: dag.nodes, from, to })!) {
    const actor = actors[node];
    let start = Rational.ZERO;
    for (const edge of bucket(incoming, node)) {
      const source = firings[from[edge]];
      const delay = edge < dag.from.length ? costs.transfer(edge, place(from[edge]), place(node)) : Rational.ZERO;
      if (!delay) {
        throw new ModelError(
          `schedule(): no route leads from ${show(source.firing)} on ${show(source.processor)} to a processor that ` +
            `${show(actor.name)} can take. Connect the processors, or pass { transfers: false }.`,
        );
      }
      start = Rational.max(start, source.end.add(delay));
    }
    const processor = processors[place(node)]?.name ?? null;
    firings[node] = { firing: actor.name, actor: actorPath(actor), processor, start, end: start.add(duration(node)) };
  }
  return firings;
}

/** The larger of the longest path and the work per processor, with each firing at its fastest. */
function lowerBoundOf(costs: Costs): Rational {
  const least = costs.times.map((times) => times.filter((time) => time !== undefined).reduce(Rational.min));
  const longest = lastEnd(retimed(costs, [], () => -1, (node) => least[node]));
  return Rational.max(longest, Rational.sum(least).div(costs.processors.length));
}

function listScheduled(costs: Costs, placement: "insert" | "dispatch"): PlacedFiring[] {
  const { dag, times, graph: { actors } } = costs;
  const rounded = times.map((row) => row.map((time) => Number(time ?? Infinity)));
  const mean = rounded.map((row) => row.filter(Number.isFinite)).map((row) => sum(row) / row.length);
  const { processor, sequences } = listSchedule({
    dag,
    processors: costs.processors.length,
    time: (node, p) => rounded[node][p] ?? 0,
    fixed: (node) => actors[node].role === "order" && mean[node] === 0 ? [] : undefined,
    delay: (edge, from, to) => Math.min(Number(costs.transfer(edge, from, to) ?? LONGEST), LONGEST),
    priority: upwardRanks(dag, (node) => mean[node]),
    placement,
  })!;
  return retimed(costs, sequences, (node) => processor[node], (node) => times[node][processor[node]] ?? Rational.ZERO);
}

/** The better of two list schedules of a consistent hierarchy, and the graph with an actor per firing. */
export function scenarioSchedule(
  top: Nest,
  deployment: Deployment,
  settings: ScenarioScheduleSettings,
  budget: Budget,
): { data: FiringScheduleData; graph?: GraphModel } {
  const { execution = "relaxed", transfers = true, copies = false } = settings;
  const semantics = `one iteration; ${execution} execution; transfers ${transfers ? "never contend" : "are free"}; ` +
    `special actors ${copies ? "copy their data" : "copy nothing"}`;
  const processors = partsOf(deployment.platform, "processor").map(({ name }) => name);
  if (!allLive(top)) return { data: deadlocked(semantics, processors) };
  const graph = flattenSettled(settle(top), { execution, interfaces: "minimal", perFiring: true });
  const costs = new Costs(graph, deployment, settings);
  const lowerBound = lowerBoundOf(costs);
  let firings = listScheduled(costs, "insert");
  const improvable = lastEnd(firings).gt(lowerBound);
  const complete = !improvable || !budget.spent();
  const other = improvable && complete ? listScheduled(costs, "dispatch") : firings;
  if (lastEnd(other).lt(lastEnd(firings))) firings = other;
  const makespan = lastEnd(firings);
  const guarantee = makespan.eq(lowerBound) ? "exact" : "heuristic";
  const shared = transfers && partsOf(deployment.platform, "bus").length > 0;
  const warnings = shared
    ? ["Transfers on a contention node do not wait for each other here; in mapping() they do."]
    : [];
  const data = { complete, semantics, warnings, deadlock: false, makespan, lowerBound, processors, firings };
  return { data: { guarantee, ...data }, graph };
}
