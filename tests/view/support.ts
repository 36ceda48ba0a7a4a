/** Reading figures back, and one small figure of every kind. */
import { graph, Rational } from "../../mod.ts";
import * as figures from "../../lib/view/figures.ts";

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"' };

/** Every text that an SVG shows. */
export function textsOf(svg) {
  const unescape = (text) => text.replace(/&(\w+);/g, (_, name) => ENTITIES[name]);
  return [...svg.matchAll(/<text\b[^>]*>(.*?)<\/text>/g)].map(([, text]) =>
    unescape(text.replace(/<[^>]*>/g, " ").trim())
  );
}

/** The colour of each plain box in the legends of an SVG, by its label. A later legend overrides an earlier one. */
export function keyOf(svg) {
  const entries = svg.matchAll(/rx="2.5" fill="(#\w+)"[^>]*\/><text[^>]*>(.*?)<\/text>/g);
  return new Map([...entries].map(([, color, label]) => [label, color]));
}

/** The colours that fill shapes of an SVG. */
export function fillsOf(svg) {
  return [...svg.replace(/<style>.*?<\/style>/, "").matchAll(/ fill="(#\w+)"/g)].map(([, color]) => color);
}

/** The SVG inside the first image of some HTML. */
export function imageIn(html) {
  return new TextDecoder().decode(Uint8Array.fromBase64(/base64,([^"]*)"/.exec(html)[1]));
}

/** The model inside a graph. */
export function modelOf(g) {
  return g["model"];
}

/** A figure of each kind, in which `a` and `b` are the user's texts. */
export function gallery(a, b) {
  const model = modelOf(
    graph(a).actor(a, { time: [1, 2, 2, 2], concurrency: 1 }).actor(b, { time: 2.5 })
      .channel(a, b, { name: "out", produce: [1, 0, 0, 0], consume: 3, capacity: 6 })
      .channel(b, a, { name: "back", produce: 12, tokens: 12 }),
  );
  const [x, y] = [{ title: a }, { title: b }];
  const points = [{ x: 1, y: 9, label: a, details: { [a]: 1, [b]: 2 } }, { x: 3, y: Rational.of(9, 2), marked: true }];
  return {
    graph: figures.graphFigure(model, {
      marked: { channels: ["out"] },
      markLabel: b,
      clusterOf: (_, n) => n ? b : undefined,
    }),
    gantt: figures.ganttFigure({
      title: a,
      bars: [
        { lane: a, start: 0, end: 4, label: b },
        { lane: a, start: 2, end: 6 },
        { lane: b, start: 0, end: 4, kind: "stall", group: "stall" },
        { lane: b, start: 4, end: 4 },
      ],
      spans: [{ start: 2, end: 6, label: b }],
      arrows: [{ from: { lane: a, time: 4 }, to: { lane: b, time: 5 }, label: a }],
      curves: [{ name: b, times: [0, 4], values: [1, 2], capacity: 3 }],
    }),
    staircase: figures.staircaseFigure({
      title: a,
      x,
      y,
      fronts: [{ name: a, points, possible: [{ x: 4, y: 3 }] }, { name: b, points: [{ x: 2, y: 8 }] }],
      guides: [{ y: 3, label: b }],
    }),
    bars: figures.barsFigure({
      title: a,
      value: x,
      bars: [{ category: a, value: 2, group: a }, { category: a, value: 3n, group: b }, {
        category: b,
        value: 1,
        group: a,
      }],
      limits: [{ value: 6, label: b }],
    }),
    lines: figures.linesFigure({
      title: a,
      x,
      y: { ...y, log: true },
      series: [{ name: a, points }, { name: b, points }],
    }),
    heat: figures.heatMapFigure({
      title: a,
      x,
      y,
      valueTitle: b,
      cells: [{ x: a, y: a, value: 1 }, { x: b, y: a, value: 2 }, { x: a, y: b, value: null }, {
        x: b,
        y: b,
        value: b,
      }],
    }),
    rectangles: figures.rectanglesFigure({
      title: a,
      x,
      y,
      rectangles: [{ x1: 0, x2: 2, y1: 0, y2: 8, label: b, group: a }],
    }),
    matrix: figures.matrixFigure({
      title: a,
      rows: [a, b],
      columns: [a, b],
      cell: (r, c) => r - c,
      marked: (r, c) => r > c,
    }),
  };
}
