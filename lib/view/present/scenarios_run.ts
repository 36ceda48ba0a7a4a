/** How a run of scenarios and a latency show themselves. */
import type { ScenarioLatencyData } from "../../analysis/scenarios/latency.ts";
import type { Prepared } from "../../analysis/scenarios/prepare.ts";
import { randomSequence, runScenarios, type ScenarioRunData } from "../../analysis/scenarios/run.ts";
import { plural } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { Random } from "../../math/random.ts";
import { Rational } from "../../math/rational.ts";
import { type Figure, ganttFigure, linesFigure } from "../figures.ts";
import { scenarioPalette } from "../palette.ts";
import type { Presentation } from "../presentation.ts";
import { presentObstacle } from "./scenarios.ts";

const SHOWN_OUTPUTS = 120;
const SHOWN_FIRINGS = 40_000;

/** A Gantt chart whose colours are the scenarios. */
export function presentScenarioRun({ model }: Prepared, { sequence, firings, outputs }: ScenarioRunData): Presentation {
  const end = firings.reduce((last, firing) => Rational.max(last, firing.end), Rational.ZERO);
  const fired = new Set(firings.map(({ actor }) => actor));
  const actors = new Set(model.scenarios.flatMap(({ graph }) => graph.actors.map(({ name }) => name)));
  return {
    finding: `${model.name} runs ${plural(sequence.length, "scenario")} with ${plural(firings.length, "firing")} ` +
      `and ${plural(outputs.length, "output")} by time ${end}.`,
    figure: () =>
      ganttFigure({
        title: `Self-timed execution of ${model.name}, by scenario`,
        ...scenarioPalette(model),
        lanes: [...actors].filter((actor) => fired.has(actor)),
        bars: firings.map(({ actor, scenario, start, end }) => ({ lane: actor, start, end, group: scenario })),
      }),
    rows: () => firings.map((firing) => ({ ...firing })),
  };
}

/** The start of one run, cut to a size that draws quickly. */
function sample(prepared: Prepared): string[] {
  const names: string[] = [];
  let [outputs, firings] = [0, 0];
  for (const name of randomSequence(prepared, new Random(1))) {
    const scenario = prepared.scenarios.get(name)!;
    outputs += Number(scenario.reward);
    firings += 1 + sum(scenario.firings);
    if (firings > SHOWN_FIRINGS) break;
    if (names.push(name) > 0 && outputs >= SHOWN_OUTPUTS) break;
  }
  return names;
}

function outputsFigure(prepared: Prepared, data: ScenarioLatencyData, latency: Rational, period: Rational): Figure {
  const outputs = runScenarios(prepared, sample(prepared), data.start).outputs.slice(0, SHOWN_OUTPUTS);
  const due = (position: Rational): Rational => latency.add(period.mul(position));
  const points = outputs.map(({ position, time }) => ({ x: position, y: time, marked: time.eq(due(position)) }));
  const ends = [Rational.ZERO, outputs.at(-1)?.position ?? Rational.ONE];
  return linesFigure({
    title: `First outputs of one run of ${prepared.model.name}`,
    x: { title: "Output k" },
    y: { title: "Time", zero: true },
    series: [
      { name: "output is ready", style: "points", points },
      { name: `consumer, at ${latency} + ${period} k`, style: "dashed", points: ends.map((x) => ({ x, y: due(x) })) },
    ],
    markLabel: "just in time",
  });
}

/** The output times beneath the consumer's line. */
export function presentScenarioLatency(prepared: Prepared, data: ScenarioLatencyData): Presentation {
  const { name } = prepared.model;
  const { status, latency, period, vector } = data;
  if (status === "inconsistent" || status === "deadlock") return presentObstacle(prepared);
  const rows = () => Object.entries(vector ?? {}).map(([token, late]) => ({ token, "latency from it": late ?? "−∞" }));
  if (status === "unknown") return { finding: `The budget ended before the latency of ${name} was known.`, rows };
  if (status === "silent") return { finding: `${name} has no latency, since it has no output.`, rows };
  if (!latency || !period) {
    const cause = period ? `can fall ever further behind the period ${period}` : "can stall";
    return { finding: `${name} ${cause}, so its latency is not defined.`, rows };
  }
  return {
    finding: `A consumer that takes an output of ${name} every ${period} can start at ${latency}.`,
    figure: () => outputsFigure(prepared, data, latency, period),
    rows,
  };
}
