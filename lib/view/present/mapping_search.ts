/** How a mapping that a search found, and a comparison of methods, show themselves. */
import { requireIteration } from "../../analysis/consistency/balance.ts";
import type { ComparisonData, MappingSearchData } from "../../analysis/mapping_search/search.ts";
import { listOf, plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { timeOn } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf } from "../../model/platform.ts";
import { barsFigure, column, type Figure, linesFigure } from "../figures.ts";
import { actorPalette } from "../palette.ts";
import type { Presentation } from "../presentation.ts";
import { formatValue } from "../words.ts";
import { gapOf, presentDeadlock } from "./optimal.ts";

/** The work that each actor puts on each of its processors per iteration, by processor. */
function loadRows({ graph, platform, places, replicas }: MappingModel) {
  const { cycles } = requireIteration(graph, "findMapping()");
  const processors = new Map(partsOf(platform, "processor").map(({ name, type }, p) => [name, { type, p }]));
  return graph.actors.flatMap((actor, a) => {
    const turns = replicas?.get(actor.name) ?? [places.get(actor.name)!];
    return turns.map((processor) => {
      const work = Rational.sum(timeOn(actor, processors.get(processor)!.type)!).mul(cycles[a]).div(turns.length);
      return { actor: actor.name, processor, work };
    });
  }).sort((x, y) => processors.get(x.processor)!.p - processors.get(y.processor)!.p);
}

function loadFigure({ mapping, period, lowerBound }: MappingSearchData): Figure {
  const limits = period ? [{ value: period, label: `period ${formatValue(period)}` }] : [];
  return barsFigure({
    title: `Work per processor for ${mapping.graph.name}`,
    value: { title: "Time per iteration" },
    bars: loadRows(mapping).map(({ actor, processor, work }) => (
      { category: processor, value: work, group: actor, name: actor }
    )),
    ...actorPalette(mapping.graph),
    limits: period && lowerBound?.lt(period)
      ? [...limits, { value: lowerBound, label: `lower bound ${formatValue(lowerBound)}` }]
      : limits,
  });
}

function boundNote(period: Rational, lowerBound: Rational): string {
  return period.eq(lowerBound)
    ? "No mapping is faster."
    : `No mapping beats ${lowerBound}, so this one is at most ${gapOf(period, lowerBound)} above the best.`;
}

/** The load of each processor under the mapping found. */
export function presentMappingSearch(data: MappingSearchData): Presentation {
  const { mapping, method, period, lowerBound, evaluations, complete } = data;
  const [{ name, actors }, where] = [mapping.graph, mapping.platform.name];
  if (lowerBound === null) return presentDeadlock(name);
  const lacking = period === null
    ? `Every mapping of ${name} that ${method} tried deadlocks under the given orders and storage.`
    : `The budget ended before the period of any mapping of ${name} was known.`;
  return {
    finding: period ? `${name} runs on ${where} with period ${period}, by the method ${method}.` : lacking,
    notes: [
      ...period ? [boundNote(period, lowerBound)] : [],
      ...evaluations > 1 ? [`It is the best of ${plural(evaluations, "mapping")}.`] : [],
      ...complete ? [] : ["A limit ended the search early."],
    ],
    figure: actors.length > 0 ? () => loadFigure(data) : undefined,
    rows: () => loadRows(mapping),
  };
}

/** The throughput as a share of the upper bound, in percent. */
function percent(period: Rational | null | undefined, bound: Rational): number {
  return !period ? 0 : period.eq(0) ? 100 : Math.round(1000 * Number(bound.div(period))) / 10;
}

const SHARE = "Throughput (% of the upper bound)";

function comparisonFigure(name: string, results: readonly MappingSearchData[], bound: Rational): Figure {
  const groups = results.map(({ method }) => method);
  const bars = barsFigure({
    title: `Mapping methods on ${name}`,
    value: { title: SHARE },
    bars: results.map(({ method, period }) => ({ category: method, value: percent(period, bound) })),
    limits: [{ value: 100, label: "upper bound" }],
  });
  const cuts = results.filter(({ cut }) => cut).map(({ method, cut, period }) => (
    { name: method, style: "points", points: [{ x: cut!, y: percent(period, bound), label: method }] } as const
  ));
  const curves = results.filter(({ method, history }) => method.endsWith("genetic") && history.length > 1).map((
    { method, history },
  ) => (
    { name: method, style: "step", points: history.map((period, x) => ({ x, y: percent(period, bound) })) } as const
  ));
  const y = { title: SHARE, zero: false };
  const scatter = {
    title: "Throughput against cut",
    x: { title: "Cut (time side by side per iteration)", zero: false },
    y,
  };
  return column([
    bars,
    ...cuts.length > 1 ? [linesFigure({ ...scatter, groups, series: cuts })] : [],
    ...curves.length > 0
      ? [linesFigure({ title: "Best mapping so far", x: { title: "Generation" }, y, groups, series: curves })]
      : [],
  ]);
}

/** The methods against the upper bound, their cuts, and the progress of the genetic ones. */
export function presentComparison(
  { graph: { name } }: MappingModel,
  { results, lowerBound }: ComparisonData,
): Presentation {
  if (lowerBound === null) return presentDeadlock(name);
  const periods = results.flatMap(({ period }) => period ? [period] : []);
  const best = periods.reduce((least, period) => Rational.min(least, period), periods[0]);
  const winners = results.filter(({ period }) => period?.eq(best)).map(({ method }) => method);
  const stopped = results.filter(({ complete }) => !complete).map(({ method }) => method);
  return {
    finding: best
      ? `The best period of ${name} is ${best}, by ${listOf(winners)}: ${
        percent(best, lowerBound)
      }% of the upper bound on throughput.`
      : `No method found a mapping of ${name} that is known to run.`,
    notes: stopped.length > 0 ? [`A limit ended ${listOf(stopped)} early.`] : [],
    figure: () => comparisonFigure(name, results, lowerBound),
    showRows: true,
    rows: () =>
      results.map(({ method, period, cut, evaluations }) => (
        { method, period: period ?? null, "% of bound": percent(period, lowerBound), cut, evaluations }
      )),
  };
}
