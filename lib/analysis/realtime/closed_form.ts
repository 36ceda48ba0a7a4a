/** The closed-form bounds of a system, by name. */
import { confirm } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { largest, sum } from "../../math/integer.ts";
import type { Rational } from "../../math/rational.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { penalties } from "./baseline.ts";
import { safeBounds } from "./bounds.ts";
import { Responses } from "./responses.ts";
import { segmentsOf } from "./segments.ts";
import { simulate } from "./simulate.ts";
import { inUnits, type System, WAIT } from "./system.ts";
import { finite, SHARED_BUS } from "./timing.ts";
import { verifyTrace } from "./verify_trace.ts";

/** How long one tile can need for one transaction on one bus. */
export interface BusResponse {
  /** The bus, link or DMA controller. */
  readonly bus: string;
  /** The processor that asks for it. */
  readonly tile: string;
  /** Its longest transaction, without waiting. */
  readonly transaction: Rational;
  /** The longest wait for the grant, which is safe. `null` if it is unbounded, as below the top priority. */
  readonly wait: Rational | null;
  /** The response time by equations 2.4 to 2.6 of Fakih (2016). They count whole cycles and no arbitration, and are not safe here. */
  readonly textbook: Rational | null;
  /** What the pessimistic baseline charges for each attempt. */
  readonly penalty: Rational;
}

/** The answer. A bound is `null` where none holds. */
export interface ClosedFormData extends Outcome {
  readonly buses: readonly BusResponse[];
  readonly actors: Readonly<Record<string, Rational | null>>;
  readonly applications: Readonly<
    Record<string, { readonly period: Rational | null; readonly latency: Rational | null }>
  >;
}

function textbookResponse(responses: Responses, bus: number, tile: number): number {
  const { buses: { [bus]: { policy, masters, slot } }, scale } = responses.system;
  if (policy === "tdma") return masters.length * slot;
  const others = masters.filter((other) => other !== tile).map((other) => responses.longest(bus, other));
  if (policy !== "fixed-priority") return sum(others) + responses.longest(bus, tile);
  return masters[0] === tile
    ? largest(others.map((ticks) => ticks - Number(scale)), 0) + responses.longest(bus, tile)
    : Infinity;
}

/** Needs no search. */
export function closedForm(system: System): ClosedFormData {
  const [responses, bounds, penalty] = [new Responses(system), safeBounds(system), penalties(system)];
  const buses = system.buses.flatMap(({ name, masters }, bus) =>
    masters.filter((tile) => tile >= 0).map((tile) => ({
      bus: name,
      tile: system.tiles[tile].name,
      transaction: inUnits(system, responses.longest(bus, tile)),
      wait: finite(system, responses.wait(bus, tile)),
      textbook: finite(system, textbookResponse(responses, bus, tile)),
      penalty: inUnits(system, penalty[tile]),
    }))
  );
  return {
    guarantee: "bound",
    complete: true,
    semantics: SHARED_BUS,
    warnings: system.warnings,
    buses,
    actors: keyedByName(system.tasks, (task) => finite(system, responses.round(task.lane) + responses.firing(task))),
    applications: keyedByName(system.applications, (_, i) => (
      { period: finite(system, bounds[i].period), latency: finite(system, bounds[i].latency) }
    )),
  };
}

/** Throws if a simulated run, itself checked, exceeds a bound on a wait, a period or a latency. */
export function verifyClosedForm(system: System, { buses, applications }: ClosedFormData): void {
  const { data, trace } = simulate(system, { iterations: 20 }, new Budget("", { timeLimit: 5 }));
  verifyTrace(system, trace);
  for (const { phase, tile, access, time, end } of segmentsOf(trace, system.tiles.length).flat()) {
    if (phase !== WAIT || access!.route.length > 1) continue;
    const [bus, name] = [system.buses[access!.route[0]].name, system.tiles[tile].name];
    const { wait } = buses.find((row) => row.bus === bus && row.tile === name)!;
    confirm(!wait?.lt(inUnits(system, end - time)), `${show(name)} waits longer for ${show(bus)}.`);
  }
  for (const [name, { periods, latencies }] of Object.entries(data.applications)) {
    const { period, latency } = applications[name];
    confirm(
      !periods.some((value) => period?.lt(value)) && !latencies.some((value) => latency?.lt(value)),
      `${show(name)} takes longer.`,
    );
  }
}
