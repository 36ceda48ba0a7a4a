/** Access-contiguous buffers: every firing finds each port's tokens side by side (Hahn and Chou 2007). */
import type { Outcome } from "../../../base/outcome.ts";
import type { Budget } from "../../../math/budget.ts";
import { type Count, largest, sum, toCount } from "../../../math/integer.ts";
import type { GraphModel } from "../../../model/graph.ts";
import { requireClass } from "../../../model/graph_queries.ts";
import type { OrderTerm } from "../../../model/mapping.ts";
import { requireIteration } from "../../consistency/balance.ts";
import { listedFirings } from "../../scheduling/sequential.ts";
import { Shaper } from "./blocks.ts";
import { type Chart, chartOf, checkedOrder, requireFewTokens, type TokenPeak } from "./lifetimes.ts";
import { copiesIn, type LevelSettings, optimise } from "./optimise.ts";
import type { Layout } from "./placement.ts";
import { dispatchOf, type Pointer, type ScriptRow, type TokenCell } from "./script.ts";
import { type Selection, type SelectionSettings, selectSchedules } from "./selection.ts";

/** Tokens of one channel that keep their places relative to each other. */
export interface LifetimeBlock {
  /** The channel's name. */
  readonly channel: string;
  /** Its first token, counted from 1. */
  readonly first: number;
  /** Its last token. */
  readonly last: number;
  /** The step at which its life starts. */
  readonly from: number;
  /** The step at which its life ends. */
  readonly to: number;
  /** Its lowest cell. */
  readonly address: number;
  /** The cells that it spans. */
  readonly height: number;
  /** Whether addresses fall from its first token on. */
  readonly flipped: boolean;
  /** The tokens at which its direction reverses. */
  readonly pivots: readonly number[];
}

/** The answer to the quest for an access-contiguous layout. After a deadlock it has only the firings up to that. */
export interface ContiguousData extends Outcome {
  readonly live: boolean;
  readonly firings: readonly string[];
  readonly depth: number | null;
  readonly pointers: number;
  readonly peak: TokenPeak;
  readonly copies: number;
  readonly blocks: readonly LifetimeBlock[];
  readonly cells: readonly TokenCell[];
  readonly script: readonly ScriptRow[];
  readonly initial: readonly Pointer[];
}

/** The answer of schedule selection. */
export interface SelectionData extends Outcome {
  readonly live: boolean;
  /** After a deadlock, only the firings up to that. */
  readonly firings: readonly (readonly string[])[];
  readonly peak: number | null;
  readonly count: Count | null;
}

/** A layout with what the operators need. */
export interface Solution {
  readonly shaper: Shaper;
  /** Absent after a deadlock. */
  readonly layout?: Layout;
  /** The depth that no layout can beat: under the schedule if that was given, and else under any. */
  readonly bound: number;
  readonly complete: boolean;
}

/** The options of {@link contiguousBuffers}. */
export interface ContiguousSettings extends SelectionSettings, LevelSettings {
  readonly schedule?: readonly OrderTerm[];
}

function repetitionsOf(model: GraphModel, where: string): readonly bigint[] {
  requireClass(model, "csdf", where, "Leave out the thresholds and initial phases.");
  return requireIteration(model, where).firings;
}

function selected(model: GraphModel, settings: SelectionSettings, where: string, budget: Budget): Selection {
  const firings = listedFirings(model, repetitionsOf(model, where), where);
  requireFewTokens(model, firings, where);
  return selectSchedules(model, firings, settings, budget);
}

/** The sequential schedules with the least peak. */
export function sequentialSchedules(model: GraphModel, settings: SelectionSettings, budget: Budget): SelectionData {
  const { orders, live, peak, count } = selected(model, settings, "sequentialSchedules()", budget);
  return {
    guarantee: count === null ? "heuristic" : "exact",
    complete: budget.reason === undefined,
    semantics: `one iteration on one processor${settings.rule === "any" ? "" : "; sources fire last"}`,
    live,
    firings: orders.map((order) => order.map((a) => model.actors[a].name)),
    peak: live ? peak : null,
    count: count === null ? null : toCount(count),
  };
}

/** The most cells that one firing needs, or that the initial tokens do. */
function boundOfAnySchedule({ model: { actors, channels }, ports }: Chart): number {
  const needs = actors.flatMap(({ time }, a) =>
    time.map((_, phase) =>
      sum(ports[a].inputs.map((c) => channels[c].consume[phase])) +
      sum(ports[a].outputs.map((c) => channels[c].produce[phase]))
    )
  );
  return largest(needs, sum(channels.map(({ role, tokens }) => role ? 0 : tokens)));
}

/** The lowest layout found for the given schedule, or for any of the selected ones. Fewer copies break a tie. */
export function contiguousBuffers(model: GraphModel, settings: ContiguousSettings, budget: Budget): Solution {
  const [where, { schedule }] = ["contiguousBuffers()", settings];
  const { orders, live } = schedule
    ? { orders: [checkedOrder(model, schedule, repetitionsOf(model, where), where)], live: true }
    : selected(model, settings, where, budget);
  if (!live) return { shaper: new Shaper(chartOf(model, orders[0])), bound: 0, complete: true };
  let best: { shaper: Shaper; layout: Layout } | undefined;
  budget.status = () => best ? `depth ${best.layout.depth}` : "";
  for (const order of orders) {
    if (best && budget.spent()) break;
    const shaper = new Shaper(chartOf(model, order));
    if (best && (shaper.chart.peak.during - best.layout.depth || -copiesIn(best.layout)) >= 0) continue;
    // The further schedules together get as much effort as the first.
    const layout = optimise(shaper, settings, budget, best ? 1 / (orders.length - 1) : 1);
    if (!best || (layout.depth - best.layout.depth || copiesIn(layout) - copiesIn(best.layout)) < 0) {
      best = { shaper, layout };
    }
  }
  const { chart } = best!.shaper;
  const bound = schedule ? chart.peak.during : boundOfAnySchedule(chart);
  return { ...best!, bound, complete: budget.reason === undefined };
}

/** The solution as plain data. */
export function describeSolution({ shaper, layout, bound, complete }: Solution): ContiguousData {
  const { model, order, peak } = shaper.chart;
  const channels = model.channels.filter(({ role }) => role === undefined);
  const mixed = new Set(channels.map(({ tokenSize = 1 }) => tokenSize)).size > 1;
  const common = {
    guarantee: !layout || layout.depth === bound ? "exact" : "heuristic",
    complete,
    semantics: "one processor; a token or a pointer takes one cell; a firing holds its inputs and outputs throughout",
    warnings: mixed ? ["The tokens differ in size, but each takes one cell here, which must fit the largest."] : [],
    firings: order.map((a) => model.actors[a].name),
    pointers: 2 * channels.length,
    peak,
  } as const;
  if (!layout) {
    return { ...common, live: false, depth: null, copies: 0, blocks: [], cells: [], script: [], initial: [] };
  }
  const { stepAt, ...dispatch } = dispatchOf(shaper, layout);
  const blocks = layout.blocks.map(({ channel, first, last, start, end, height, flipped, pivots }, b) => ({
    channel: model.channels[channel].name,
    first: first + 1,
    last: last + 1,
    from: stepAt(start),
    to: stepAt(end),
    address: layout.bases[b],
    height,
    flipped,
    pivots: pivots.map((k) => k + 1),
  }));
  const copies = dispatch.script.filter(({ actor }) => actor === null).length;
  return { ...common, live: true, depth: layout.depth, copies, blocks, ...dispatch };
}
