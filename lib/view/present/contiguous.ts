/** How sequential schedules, access-contiguous layouts and their baselines show themselves. */
import type { ContiguousData, SelectionData } from "../../analysis/memory/contiguous/contiguous.ts";
import { type Chart, chartOf } from "../../analysis/memory/contiguous/lifetimes.ts";
import { type BufferScheme, SCHEMES, type SchemesData } from "../../analysis/memory/contiguous/schemes.ts";
import type { Pointer, TokenCell } from "../../analysis/memory/contiguous/script.ts";
import { plural } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { actorFinder } from "../../model/graph_queries.ts";
import { foldNames } from "../../model/order.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import { barsFigure, tableFigure } from "../figures.ts";
import type { Presentation, Row } from "../presentation.ts";
import { shorten } from "../words.ts";
import { type BufferMap, bufferMapFigure } from "./contiguous_map.ts";

const SCHEME_NAMES: Readonly<Record<BufferScheme, string>> = {
  coarse: "coarse-grained",
  circular: "circular",
  fine: "fine-grained",
  contiguous: "access-contiguous",
};

const STOPPED = "The search reached its limit, so this is the best found so far.";

/** Firings as the text of an order. */
export function scheduleText(firings: readonly string[]): string {
  return formatOrder({ prefix: [], loop: foldNames(firings) });
}

function deadlock({ name }: GraphModel, firings: readonly string[]): Presentation {
  return {
    finding: `${name} deadlocks after ${plural(firings.length, "firing")}, so it has no sequential schedule.`,
    notes: ["liveness() shows the starved cycle, and what would free it."],
    rows: () => [],
  };
}

function cellRows(cells: readonly TokenCell[]): Row[] {
  return cells.map((cell) => ({ ...cell }));
}

/** The selected schedules as a table. */
export function presentSelection(model: GraphModel, { live, firings, peak, count, complete }: SelectionData) {
  if (!live) return deadlock(model, firings[0]);
  const among = count === null
    ? "The best schedule found"
    : count === 1
    ? "The one schedule"
    : `The best of ${count} schedules`;
  const rows = () =>
    firings.map((names) => {
      let [run, longest] = [0, 0];
      names.forEach((name, i) => longest = Math.max(longest, run = name === names[i - 1] ? run + 1 : 1));
      const { between, during } = chartOf(model, names.map(actorFinder(model, "rows()"))).peak;
      return { schedule: scheduleText(names), "peak between": between, "peak during": during, "longest run": longest };
    });
  return {
    finding: `${among} of ${model.name} holds at most ${plural(peak!, "token")} between firings.`,
    notes: complete ? [] : [STOPPED],
    rows,
  } satisfies Presentation;
}

function mapOf(model: GraphModel, { script, cells, depth }: ContiguousData): BufferMap {
  const firings = script.flatMap((row) => Array.from({ length: row.repeat }, (_, turn) => ({ row, turn })));
  const arrows = firings.flatMap(({ row, turn }, i) =>
    [...row.inputs, ...row.outputs].filter(({ count }) => count > 1).map(({ address, descending, count }) => {
      const middle = turn * count + (count - 1) / 2;
      return { step: i + 1, address: descending ? address - middle : address + middle, descending };
    })
  );
  const steps = firings.map(({ row }) => row.actor ?? "copy");
  return { title: `Buffer map of ${model.name}`, rowTitle: "Address", depth: depth!, steps, cells, arrows };
}

/** The buffer map. */
export function presentContiguous(model: GraphModel, data: ContiguousData): Presentation {
  const { depth, pointers, peak, copies, firings } = data;
  if (depth === null) return deadlock(model, firings);
  const copying = copies > 0 ? `, with ${plural(copies, "copy step")}` : "";
  const standing = depth === peak.during ? "so no layout of it is lower" : "which bounds its depth from below";
  return {
    finding: `${model.name} runs in ${plural(depth, "cell")} of data and ${plural(pointers, "pointer")}${copying}.`,
    notes: [
      ...firings.length === 0 ? [] : [
        `The schedule ${shorten(scheduleText(firings), 120)} holds up to ${plural(peak.during, "token")}, ${standing}.`,
      ],
      ...data.complete ? [] : [STOPPED],
    ],
    figure: () => bufferMapFigure(model, mapOf(model, data)),
    rows: () => cellRows(data.cells),
  };
}

/** The tokens on each channel after each step, and the token lifetime chart. */
export function presentTrace({ model, order, tokens, peak }: Chart): Presentation {
  const steps = order.map((a) => model.actors[a].name);
  const cells = (): TokenCell[] =>
    tokens.flatMap(({ born, dies }, c) =>
      born.map((from, k) => ({ channel: model.channels[c].name, token: k + 1, from, to: dies[k] }))
    ).map((cell, address) => ({ ...cell, address }));
  const rows = (): Row[] => {
    const counts = tokens.map(() => ({ written: 0, read: 0 }));
    return ["", ...steps].map((actor, step) => {
      const held = tokens.flatMap(({ born, dies }, c): [string, number][] => {
        while (born[counts[c].written] <= step) counts[c].written++;
        while (dies[counts[c].read] <= step) counts[c].read++;
        const { name, role } = model.channels[c];
        return role ? [] : [[`on ${name}`, counts[c].written - counts[c].read]];
      });
      return { step, actor, ...Object.fromEntries(held), total: held.reduce((total, [, n]) => total + n, 0) };
    });
  };
  return {
    finding: `${model.name} holds up to ${
      plural(peak.between, "token")
    } between firings, and ${peak.during} during one.`,
    figure: () => {
      const all = cells();
      const title = `Token lifetimes of ${model.name}`;
      return bufferMapFigure(model, { title, rowTitle: "Token", depth: all.length, steps, cells: all });
    },
    rows,
  };
}

/** The dispatch script as a table. */
export function presentScript(model: GraphModel, { script }: ContiguousData): Presentation {
  const words = (pointers: readonly Pointer[]) =>
    pointers.map(({ channel, address, descending }) => `${channel} at ${address} ${descending ? "↓" : "↑"}`).join(", ");
  const rows = () =>
    script.map(({ actor, repeat, inputs, outputs }) => (
      { actor: actor ?? `(copy ${inputs[0].count})`, repeat, inputs: words(inputs), outputs: words(outputs) }
    ));
  const title = `Dispatch script of ${model.name}`;
  return { finding: title, figure: () => tableFigure({ title, rows: rows() }), rows };
}

/** Data and bookkeeping per scheme. */
export function presentSchemes(model: GraphModel, { costs }: SchemesData): Presentation {
  const rival = [costs.coarse, costs.circular, costs.fine].reduce((a, b) => b.total < a.total ? b : a);
  const groups = ["data", "pointers", "counters"] as const;
  return {
    finding: `With bookkeeping, access-contiguous buffers take ${plural(costs.contiguous.total, "cell")}, and the ` +
      `best baseline (${SCHEME_NAMES[rival.scheme]}) takes ${rival.total}.`,
    figure: () =>
      barsFigure({
        title: `Memory of ${model.name} by buffer scheme`,
        value: { title: "Memory (cells)" },
        groups,
        bars: SCHEMES.flatMap((scheme) =>
          groups.map((group) => ({ category: SCHEME_NAMES[scheme], group, value: costs[scheme][group] }))
        ).filter(({ group, value }) => value > 0 || group === "data"),
      }),
    rows: () => SCHEMES.map((scheme) => ({ ...costs[scheme] })),
  };
}

/** The buffer map of one scheme. */
export function presentSchemeMap(model: GraphModel, own: ContiguousData, data: SchemesData, scheme: BufferScheme) {
  if (scheme === "contiguous") return presentContiguous(model, own);
  const [{ data: depth, total }, cells, name] = [data.costs[scheme], data.cells[scheme], SCHEME_NAMES[scheme]];
  const title = `Buffer map of ${model.name}, ${name}`;
  return {
    finding: `The ${name} scheme takes ${plural(depth, "cell")} of data, and ${total} with its bookkeeping.`,
    figure: () => bufferMapFigure(model, { title, rowTitle: "Address", depth, steps: own.firings, cells }),
    rows: () => cellRows(cells),
  } satisfies Presentation;
}
