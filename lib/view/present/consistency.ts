/** How a consistency verdict shows itself. */
import type { ConsistencyData } from "../../analysis/consistency/consistency.ts";
import { listOf, plural } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";

/** The repetitions per actor, or the channels whose rates conflict. */
export function presentConsistency(model: GraphModel, data: ConsistencyData): Presentation {
  const { conflict, repetitions, repetitionSum } = data;
  if (conflict) {
    const cycle = listOf(conflict.channels);
    return {
      finding: `${model.name} is inconsistent: the rates of ${cycle} multiply to ${conflict.gain} instead of 1.`,
      figure: () =>
        graphFigure(model, {
          title: `Conflicting rates in ${model.name}`,
          marked: conflict,
          markLabel: "conflicting cycle",
        }),
      rows: () => conflict.steps.map((step) => ({ ...step })),
    };
  }
  return {
    finding: `${model.name} is consistent: one iteration has ${plural(repetitionSum ?? 0, "firing")}.`,
    figure: () =>
      graphFigure(model, {
        title: `Firings per iteration of ${model.name}`,
        badgeOf: ({ name }) => `×${repetitions?.[name]}`,
      }),
    rows: () => model.actors.map(({ name }) => ({ actor: name, repetitions: repetitions?.[name] ?? null })),
  };
}
