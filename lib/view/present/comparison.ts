/** How designs side by side show themselves. */
import {
  type ComparisonData,
  type MeasuredDesign,
  type Measurement,
  QUANTITIES,
  type Quantity,
} from "../../analysis/comparison/comparison.ts";
import { listOf, plural } from "../../base/text.ts";
import type { Rational } from "../../math/rational.ts";
import { barsFigure } from "../figures.ts";
import type { Presentation, Row } from "../presentation.ts";
import { formatValue } from "../words.ts";

const TITLES = { period: "period", latency: "latency", memory: "memory (bytes)" };

/** The change from a value above 0, as in "-12.5%". */
export function percentText(from: Rational, to: Rational): string {
  const change = Number(to.sub(from).div(from)) * 100;
  return `${change > 0 ? "+" : ""}${Math.abs(change) >= 100 ? Math.round(change) : Number(change.toPrecision(3))}%`;
}

const isKnown = ({ value, complete }: Measurement): boolean => value !== null && complete;

/** How `other` stands to `first`, as a clause. */
function effect(first: MeasuredDesign, other: MeasuredDesign): string {
  if (other.period.value === null) return `${other.name} has no known period`;
  const changes = QUANTITIES.filter((quantity) => other[quantity].value !== null).map((quantity) => {
    const [from, to] = [first[quantity], other[quantity]];
    if (!isKnown(to)) return `${quantity} at most ${to.value}`;
    if (!isKnown(from)) return `${quantity} ${to.value}`;
    if (from.value!.eq(to.value!)) return `the same ${quantity}`;
    return `${quantity} ${to.value}${from.value!.gt(0) ? ` (${percentText(from.value!, to.value!)})` : ""}`;
  });
  return `${other.name} has ${listOf(changes)}`;
}

function finding({ designs: [first, ...others], differences }: ComparisonData): string {
  if (differences.length === 0) return `${listOf([first, ...others].map(({ name }) => name))} are the same design.`;
  const rest = others.length > 3 ? `; ${plural(others.length - 3, "more design")} below` : "";
  return `Against ${first.name}, ${others.slice(0, 3).map((other) => effect(first, other)).join("; ")}${rest}.`;
}

function figure({ designs }: ComparisonData) {
  const bars = QUANTITIES.flatMap((quantity: Quantity) => {
    const known = designs.flatMap(({ name, [quantity]: { value } }) => value ? [{ name, value }] : []);
    const worst = Math.max(...known.map(({ value }) => Number(value))) || 1;
    return known.map(({ name, value }) => ({
      category: TITLES[quantity],
      group: name,
      value: 100 * Number(value) / worst,
      label: formatValue(value),
    }));
  });
  const groups = designs.map(({ name }) => name);
  const value = { title: "% of the largest; less is better" };
  return barsFigure({ title: "Period, latency and memory", bars, groups, mode: "grouped", value });
}

/** The effects, as bars above a table with a column per design: first the quantities, then what differs. */
export function presentComparison(data: ComparisonData): Presentation {
  const { designs, differences } = data;
  let heading = "property";
  while (designs.some(({ name }) => name === heading)) heading += " ";
  const row = (what: string, cells: readonly Row[string][]): Row =>
    Object.fromEntries([[heading, what], ...designs.map(({ name }, d) => [name, cells[d]])]);
  const caveats = designs.flatMap((design) => {
    const reasons = Map.groupBy(QUANTITIES.filter((q) => design[q].reason), (q) => design[q].reason);
    return Array.from(reasons, ([reason, quantities]) => `${design.name}, ${listOf(quantities)}: ${reason}`);
  });
  return {
    finding: finding(data),
    notes: [data.semantics, ...caveats],
    figure: designs.some(({ period }) => period.value) ? () => figure(data) : undefined,
    showRows: true,
    rows: () => [
      ...QUANTITIES.map((quantity) => row(TITLES[quantity], designs.map((design) => design[quantity].value))),
      ...differences.map(({ what, values }) => row(what, values)),
    ],
  };
}
