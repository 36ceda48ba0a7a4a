/** The self-timed execution of a mapping. */
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import { graphClass, graphTickScale } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { type Extent, simulate, type SimulationData } from "../simulation/simulate.ts";
import { execute, makespan } from "../simulation/trace.ts";
import { closure } from "./firing_dag.ts";
import type { Running } from "./running.ts";

/** The firings of `iterations` of the application, with all that their orders put before them. */
function firingsFor({ graph, scheduled }: Running, iterations: number): number[] | undefined {
  const own = graph.actors.map(({ initialTime }, a) =>
    a < scheduled!.design.mapping.graph.actors.length
      ? BigInt(initialTime?.length ?? 0) + scheduled!.design.firings[a] * BigInt(iterations)
      : 0n
  );
  // Transfers also move the tokens that only a later iteration takes.
  for (const { actor } of scheduled!.design.transfers) {
    own[actor] = scheduled!.design.firings[actor] * BigInt(iterations);
  }
  return closure(makeExplicit(graph).model, own)?.map(Number);
}

/** Executes the scheduled graph. `extent` counts iterations of the application, and the answer those of the graph. */
export function simulateMapping(run: Running, extent: Extent, budget: Budget): SimulationData {
  const { graph, iterations: span, scheduled } = run;
  const iterations = extent.iterations === undefined ? undefined : Math.ceil(extent.iterations / Number(span));
  const whole = simulate(graph, { ...extent, iterations }, budget);
  const uneven = scheduled && (span > 1n || graphClass(graph) === "pcg");
  const wanted = uneven && whole.complete && !whole.deadlock && !extent.until ? extent.iterations : undefined;
  const allowed = wanted === undefined ? undefined : firingsFor(run, wanted);
  if (!allowed) return whole;
  const part = execute(graph, allowed, budget);
  return { ...whole, ...part, allowed, makespan: makespan(part.trace) };
}

/** The empty beginning of the execution of a mapping that was not prepared in time. */
export function unknownSimulation({ graph, semantics }: Running): SimulationData {
  const none = new Float64Array(), ticks = graph.actors.map(() => none);
  return {
    guarantee: "exact",
    complete: false,
    semantics,
    trace: { scale: graphTickScale(graph), starts: ticks, ends: ticks },
    allowed: graph.actors.map(() => 0),
    makespan: Rational.ZERO,
    period: undefined,
    periodicPhase: null,
    deadlock: null,
    runaways: [],
  };
}

/** The same answer per iteration of the application. */
export function inApplicationTerms(run: Running, data: SimulationData): SimulationData {
  const [{ iterations, semantics, scheduled }, { period, periodicPhase: phase }] = [run, data];
  const own = new Set((scheduled?.design.graph ?? run.graph).actors.map(({ name }) => name));
  return {
    ...data,
    semantics,
    warnings: [...run.warnings, ...data.warnings ?? []],
    period: period && period.div(iterations),
    periodicPhase: phase && { ...phase, iterations: phase.iterations * Number(iterations) },
    runaways: data.runaways.filter((name) => own.has(name)),
  };
}
