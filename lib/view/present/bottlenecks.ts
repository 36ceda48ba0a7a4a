/** How the bottlenecks of a graph show themselves. */
import type { BottleneckData } from "../../analysis/bottlenecks/bottlenecks.ts";
import type { Lever } from "../../analysis/bottlenecks/levers.ts";
import type { ThroughputData } from "../../analysis/throughput/throughput.ts";
import { listOf, plural } from "../../base/text.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { barsFigure } from "../figures.ts";
import type { Presentation, Row } from "../presentation.ts";
import { formatValue } from "../words.ts";
import { percentText } from "./comparison.ts";
import { periodText, presentThroughput } from "./throughput.ts";

const MOST_BARS = 12;

const subject = ({ kind, name }: Lever): string => `${kind} of ${name}`;

function change(lever: Lever): string {
  if (lever.best === Infinity) return `lifting the ${subject(lever)}`;
  return `${lever.kind === "time" ? "cutting" : "raising"} the ${subject(lever)} from ${lever.value} to ${lever.best}`;
}

function finding(name: string, period: Rational, { levers: [first], pending }: BottleneckData): string {
  const found = pending > 0 ? " found" : "";
  if (first?.gain.gt(0)) {
    return `The best single change${found} to ${name} is ${change(first)}: the period goes from ` +
      `${periodText(period)} to ${periodText(first.bestPeriod)} (${percentText(period, first.bestPeriod)}).`;
  }
  if (period.eq(0)) return `${name} has period 0, so nothing holds it back.`;
  const cause = pending > 0 ? "" : ": several cycles are critical, and must change together";
  return `No single change${found} shortens the period of ${name}, ${periodText(period)}${cause}.`;
}

/** The best change of a capacity, where that of a time gains more: space is often easier to come by than speed. */
export function capacityAdvice(levers: readonly Lever[]): string[] {
  const lever = levers.find(({ kind, gain }) => kind === "capacity" && gain.gt(0));
  if (!lever || lever === levers[0]) return [];
  return [`Among buffers, the best is ${change(lever)}, for a period of ${periodText(lever.bestPeriod)}.`];
}

function notes({ levers, pending }: BottleneckData): string[] {
  const tight = levers.filter((lever) =>
    lever.kind === "time" ? lever.most?.eq(lever.value) : lever.least === lever.value
  );
  return [
    ...capacityAdvice(levers),
    ...tight.length > 0 ? [`The period allows no slack in the ${listOf(tight.map(subject), 5)}.`] : [],
    ...pending > 0 ? [`The limit came before ${plural(pending, "lever")} could be examined. Raise timeLimit.`] : [],
  ];
}

function rowOf(lever: Lever): Row {
  const { kind, name, value, least, most, best, bestPeriod, gain } = lever;
  return { kind, name, value, least, most: most ?? Infinity, best, bestPeriod, gain };
}

/** The best change, above the period after each change that gains. The rows are the levers. */
export function presentBottlenecks(model: GraphModel, data: BottleneckData, base: ThroughputData): Presentation {
  const { period, levers } = data;
  if (!period || !base.complete) return presentThroughput(model, base);
  const gaining = levers.filter(({ gain }) => gain.gt(0));
  const bars = gaining.slice(0, MOST_BARS).map((lever) => ({
    category: `${subject(lever)} → ${formatValue(lever.best)}`,
    value: lever.bestPeriod,
    group: lever.kind === "time" ? "a faster actor" : "a larger buffer",
  }));
  const figure = () =>
    barsFigure({
      title: `Period of ${model.name} after one change`,
      note: gaining.length > MOST_BARS ? `Showing the best ${MOST_BARS} of ${gaining.length} changes.` : undefined,
      bars: [{ category: "as it is", value: period, group: "no change" }, ...bars],
      colors: { "no change": "grey", "a faster actor": "blue", "a larger buffer": "orange" },
      value: { title: "Period (time per iteration)" },
    });
  return {
    finding: finding(model.name, period, data),
    notes: notes(data),
    figure: bars.length > 0 ? figure : undefined,
    showRows: true,
    rows: () => levers.map(rowOf),
  };
}
