/** How a marking or a set of capacities shows itself. */
import type { TokenData } from "../../analysis/marking/marking.ts";
import { listOf, plural } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { barsFigure, graphFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { presentConflict, starvationParts } from "./liveness.ts";

type Field = "tokens" | "capacities";

function presentFailure(model: GraphModel, data: TokenData, field: Field): Presentation {
  const { conflict, starvedCycle, status, period, bestPeriod } = data;
  if (conflict) return presentConflict(model, conflict);
  if (starvedCycle) {
    const { place, ...parts } = starvationParts(model, starvedCycle);
    return { finding: `${model.name} deadlocks on ${place}, whatever the chosen ${field} are.`, ...parts };
  }
  const best = bestPeriod ? `the best is ${bestPeriod}` : "it has none at all";
  return {
    finding: status === "infeasible"
      ? `No ${field} give ${model.name} a one-periodic schedule of period ${period}: ${best}.`
      : `No live ${field} for ${model.name} were found before the search reached its limit. Raise timeLimit.`,
    notes: status === "infeasible"
      ? ["Self-timed execution may be faster; throughput() and minimalBuffers() tell."]
      : [],
    rows: () => [{ graph: model.name, status, period, "best period": bestPeriod }],
  };
}

/** The capacities as bars, or the marked graph. `changed` gives the graph with the new values. */
export function presentTokens(
  model: GraphModel,
  changed: () => GraphModel,
  data: TokenData,
  field: Field,
): Presentation {
  const { size, lowerBound, unit, period, methods, guarantee, complete } = data;
  const values = data[field];
  if (!values) return presentFailure(model, data, field);
  const chosen = model.channels.filter(({ name }) => Object.hasOwn(values, name));
  const weight = (tokenSize = 1) => unit === "bytes" ? tokenSize : 1;
  const total = plural(size!, unit === "bytes" ? "byte" : "token");
  const what = field === "tokens" ? `a marking of ${total}` : `buffers of ${total} in all`;
  const quality = guarantee === "exact"
    ? ", the least possible"
    : lowerBound
    ? `; no fewer than ${lowerBound} can do`
    : "";
  const column = field === "tokens" ? "tokens" : "capacity";
  return {
    finding: `${model.name} ${period ? `keeps period ${period}` : "is live"} with ${what}${quality}.`,
    notes: [
      ...methods.length > 0 && guarantee !== "exact" ? [`Method: ${listOf(methods)}. A smaller total may exist.`] : [],
      ...complete ? [] : ["The search reached its limit."],
    ],
    figure: () =>
      field === "tokens" ? graphFigure(changed(), { title: `Live marking of ${model.name}` }) : barsFigure({
        title: `Capacities of ${model.name}`,
        value: { title: `Capacity (${unit})` },
        bars: chosen.flatMap(({ name, tokens, tokenSize }) => [
          { category: name, group: "free space", value: (values[name] - tokens) * weight(tokenSize) },
          ...tokens > 0 ? [{ category: name, group: "initial tokens", value: tokens * weight(tokenSize) }] : [],
        ]),
      }),
    rows: () =>
      chosen.map(({ name, tokenSize }) => ({
        channel: name,
        [column]: values[name],
        ...unit === "bytes" && { bytes: values[name] * weight(tokenSize) },
      })),
  };
}
