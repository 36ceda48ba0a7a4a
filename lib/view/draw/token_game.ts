/** The token game in Vega-Lite. All steps are in its data, so the slider needs no kernel. */
import type { Move, Rules } from "../../analysis/teaching/token_game.ts";
import type { VegaLite } from "../figure.ts";
import { graphNetwork } from "../graph_figure.ts";
import { actorPalette } from "../palette.ts";
import { INK, SOLID } from "../theme.ts";
import { fit, shorten, wrap } from "../words.ts";
import { px } from "./frame.ts";
import { scaleOf } from "./scale.ts";
import { type Board, boardOf, MOST_DOTS } from "./token_board.ts";
import { position, themedVegaLite, vegaText } from "./vega.ts";

/** What the chart shows. */
export interface GameSpec {
  readonly title: string;
  readonly rules: Rules;
  readonly moves: readonly Move[];
  /** One per step, from step 0. */
  readonly captions: readonly string[];
  /** Where the slider stands at first. */
  readonly step: number;
}

/** A mark that shows from step `since` to just before step `until`. */
const CURRENT = [{ filter: "datum.since <= step && step < datum.until" }];
const AT_STEP = [{ filter: "datum.step == step" }];
/** Vega-Lite paints filled text black. Unfilled text gets its fill from the style, which follows the theme. */
const TEXT = {
  type: "text",
  style: "guide-title",
  filled: false,
  strokeOpacity: 0,
  fontWeight: "normal",
  baseline: "middle",
};

const raw = (field: string) => ({ field, type: "quantitative", scale: null });
const words = { text: { field: "text" } };
const ownColor = { field: "color", type: "nominal", scale: null };

function colorsOf({ rules: { model } }: GameSpec): string[] {
  const { colors } = actorPalette(model);
  return model.actors.map(({ name }) => SOLID[colors[name]]);
}

/** Marks whose `x` and `y` are pixels. */
function placed(
  values: readonly object[],
  mark: VegaLite,
  encoding: VegaLite = {},
  transform: object[] = [],
): VegaLite {
  return { data: { values }, transform, mark, encoding: { x: raw("x"), y: raw("y"), ...encoding } };
}

/** The stretches of steps over which a value stays the same. */
function stretches<T>(values: readonly T[]): { value: T; since: number; until: number }[] {
  const changes = [...values.keys()].filter((step) => step === 0 || values[step] !== values[step - 1]);
  return changes.map((since, i) => ({ value: values[since], since, until: changes[i + 1] ?? values.length }));
}

function firingsOf({ moves }: GameSpec) {
  return moves.flatMap(({ event, actor, firing, time }, m) => {
    if (event === "end") return [];
    const last = moves.findIndex((other) => other.event === "end" && other.actor === actor && other.firing === firing);
    const [start, end] = [time, (moves[last] ?? moves[moves.length - 1]).time].map(Number);
    return { actor, start, end, since: m + 1, until: (last < 0 ? moves.length : last) + 1 };
  });
}

function tokenLayers({ rules, moves }: GameSpec, board: Board): VegaLite[] {
  const counts = rules.model.channels.flatMap((_, c) =>
    stretches([rules.start, ...moves].map(({ tokens }) => tokens[c])).map((stretch) => ({ ...stretch, c }))
  );
  const dots = counts.filter(({ value }) => value <= MOST_DOTS).flatMap(({ value, since, until, c }) =>
    board.seats(c, Number(value)).map((spot) => ({ ...spot, since, until }))
  );
  const piles = counts.filter(({ value }) => value > MOST_DOTS)
    .map(({ value, since, until, c }) => ({ ...board.seats(c, 1)[0], since, until, text: String(value) }));
  const token = { type: "circle", color: SOLID.yellow, opacity: 1, stroke: INK.onColor, strokeWidth: 1 };
  return [
    placed(dots, { ...token, size: 75 }, {}, CURRENT),
    placed(piles, { ...token, size: 560 }, {}, CURRENT),
    placed(piles, { type: "text", color: INK.onColor, fontWeight: "bold", baseline: "middle" }, words, CURRENT),
  ];
}

/** The labels of the graph. A capacity, which is the last line on its edge, tells how much of it is free. */
function labelsOf({ rules, moves }: GameSpec, { labels }: Board): object[] {
  const { explicit: { origins }, model: { channels }, start } = rules;
  return labels.flatMap(({ edge, ...label }, i) => {
    const space = origins.findIndex((origin) => origin.kind === "space" && origin.channel === edge);
    if (space < 0 || labels[i + 1]?.edge === edge) return { ...label, since: 0, until: moves.length + 1 };
    return stretches([start, ...moves].map(({ tokens }) => tokens[space]))
      .map(({ value, since, until }) => ({
        ...label,
        since,
        until,
        text: `${value} of ${channels[edge!].capacity} free`,
      }));
  });
}

function graphView(spec: GameSpec, board: Board, width: number): VegaLite {
  const { rules, moves, captions } = spec;
  const colors = colorsOf(spec);
  const boxes = board.boxes.map((box, a) => ({ ...box, color: colors[a] }));
  const box = { x2: { field: "x2" }, y2: { field: "y2" }, fill: ownColor, stroke: ownColor };
  const busy = firingsOf(spec).map(({ actor, since, until }) => ({ ...boxes[actor], actor, since, until }));
  const oncePerActor = [{ window: [{ op: "row_number", as: "nth" }], groupby: ["actor"] }, {
    filter: "datum.nth == 1",
  }];
  const lines = board.paths.flatMap((path, c) => {
    const steps = moves.flatMap(({ tokens }, m) => tokens[c] === (moves[m - 1] ?? rules.start).tokens[c] ? [] : m + 1);
    return { c, steps, x: path.map(({ x }) => x), y: path.map(({ y }) => y) };
  });
  const points = [{ flatten: ["x", "y"] }, { window: [{ op: "row_number", as: "order" }] }];
  const line = { detail: { field: "c", type: "nominal" }, order: { field: "order", type: "quantitative" } };
  const told = captions.flatMap((caption, step) =>
    wrap(caption, width, 13).slice(0, 2).map((text, i) => ({
      x: 0,
      y: board.height + 18 + 16 * i,
      step,
      text: vegaText(text),
    }))
  );
  return {
    width,
    height: Math.ceil(told.reduce((most, { y }) => Math.max(most, y), 0) + 6),
    layer: [
      placed(lines, { type: "line", color: SOLID.yellow, strokeWidth: 7, opacity: 0.5 }, line, [
        { filter: "indexof(datum.steps, step) >= 0" },
        ...points,
      ]),
      placed(lines, { type: "line", color: INK.line, strokeWidth: 1.4 }, line, points),
      placed(board.arrows, { type: "point", shape: "triangle", filled: true, color: INK.line, opacity: 1, size: 80 }, {
        angle: raw("angle"),
      }),
      placed(boxes, { type: "rect", cornerRadius: 8, fillOpacity: 0.12, strokeWidth: 1.3 }, box),
      placed(busy, { type: "rect", cornerRadius: 8, fillOpacity: 0.55, strokeWidth: 3.5 }, box, [
        ...CURRENT,
        ...oncePerActor,
      ]),
      placed(board.names, { ...TEXT, fontSize: 13 * board.scale, fontWeight: "bold" }, words),
      placed(labelsOf(spec, board), { ...TEXT, fontSize: 11 * board.scale }, words, CURRENT),
      ...tokenLayers(spec, board),
      placed(told, { ...TEXT, fontSize: 13, align: "left" }, words, AT_STEP),
    ],
  };
}

/** A lane per actor, in which overlapping firings lie beneath each other. What is still to come is pale. */
function ganttView(spec: GameSpec, width: number): VegaLite {
  const [{ actors }, firings, colors] = [spec.rules.model, firingsOf(spec), colorsOf(spec)];
  const lane = actors.length > 12 ? 16 : 26;
  const tracks = actors.map((): number[] => []);
  const bars = firings.map((firing) => {
    const own = tracks[firing.actor];
    const free = own.findIndex((until) => until < firing.since);
    const track = free < 0 ? own.length : free;
    own[track] = firing.until;
    return { ...firing, track };
  }).map(({ actor, track, start, end, since }) => {
    const edge = (track: number) => px(actor * lane + 3 + track * (lane - 6) / tracks[actor].length);
    return { start, end, since, y: edge(track), y2: edge(track + 1), color: colors[actor] };
  });
  const times = [0, ...spec.moves.map(({ time }) => Number(time))];
  const scale = scaleOf({ title: "", domain: [0, times[times.length - 1] || 1] }, times, width, "x");
  const time = (field: string) => ({ ...position("x", "Time", scale), field });
  const names = actors.map(({ name }, a) => ({ y: (a + 0.5) * lane, text: vegaText(fit(shorten(name, 30), 90)) }));
  return {
    width,
    height: Math.max(1, actors.length) * lane,
    layer: [
      placed(bars, { type: "rect", cornerRadius: 2, stroke: INK.soft, strokeWidth: 0.7 }, {
        x: time("start"),
        x2: { field: "end" },
        y2: { field: "y2" },
        fill: ownColor,
        opacity: { condition: { test: "datum.since <= step", value: 1 }, value: 0.2 },
      }),
      placed(names, { ...TEXT, align: "right", fontSize: 11.5 }, { ...words, x: { value: -8 } }),
      {
        data: { values: times.map((time, step) => ({ time, step })) },
        transform: AT_STEP,
        mark: { type: "rule", color: SOLID.red, strokeWidth: 2.5 },
        encoding: { x: time("time") },
      },
    ],
  };
}

/** The graph above its Gantt chart, with the slider `step`. */
export async function tokenGameChart(spec: GameSpec, width: number): Promise<VegaLite> {
  const inner = width - 110;
  const board = await boardOf(graphNetwork(spec.rules.model), inner);
  const note = "Yellow dots are tokens, a filled actor is firing, and the red line is the present.";
  return themedVegaLite({ title: spec.title, note }, {
    params: [{
      name: "step",
      value: spec.step,
      bind: { input: "range", min: 0, max: spec.moves.length, step: 1, name: "Step " },
    }],
    spacing: 10,
    vconcat: [graphView(spec, board, Math.max(inner, board.width)), ganttView(spec, inner)],
  }, width);
}
