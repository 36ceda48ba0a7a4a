import * as figures from "../../lib/view/figures.ts";
import { scaleOf } from "../../lib/view/draw/scale.ts";
import { INK } from "../../lib/view/theme.ts";
import { shorten } from "../../lib/view/words.ts";
import { graph, overlay } from "../../mod.ts";
import { assert, assertEquals, assertFalse, assertMatch, assertStringIncludes } from "../assert.ts";
import { gallery, modelOf, textsOf } from "./support.ts";

const range = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const [x, y] = [{ title: "x" }, { title: "y" }];

function assertSound(svg, name) {
  assertFalse(/NaN|undefined|Infinity|="-\d[^"]*" rx/.test(svg), `${name} has a broken number`);
  assertFalse(/ (?:width|height)="-/.test(svg), `${name} has a negative size`);
}

Deno.test("each kind of figure matches its snapshot; SLUICE_SNAPSHOTS=update renews them", async () => {
  for (const [name, figure] of Object.entries(gallery("source", "sink"))) {
    const file = new URL(`../fixtures/figures/${name}.svg`, import.meta.url);
    const svg = await figure.svg();
    if (Deno.env.get("SLUICE_SNAPSHOTS") === "update") Deno.writeTextFileSync(file, svg);
    assertSound(svg, name);
    assert(svg === Deno.readTextFileSync(file), `${name}.svg has changed`);
    assert(svg === await figure.svg(), `${name} does not repeat itself`);
  }
});

Deno.test("names stay text in every figure", async () => {
  for (const [a, b] of [['<b>"x"&\'', "__proto__"], ["\\N a.b[0]", "]]></svg>"], ["constructor", "red"]]) {
    for (const [name, figure] of Object.entries(gallery(a, b))) {
      const svg = await figure.svg();
      assertSound(svg, name);
      assertFalse(svg.includes("<b>") || svg.split("</svg>").length > 2, name);
      for (const text of [a, b]) assert(textsOf(svg).includes(text), `${name} lacks ${text}`);
    }
  }
});

Deno.test("long names and control characters neither stretch nor break a figure", async () => {
  for (const [name, figure] of Object.entries(gallery("long ".repeat(40) + "\0\x1b\n", "w".repeat(5000) + "\ud800"))) {
    const svg = await figure.svg();
    assert(svg.isWellFormed() && !/\p{Cc}/u.test(svg.trim()), name);
    assert(Number(/ width="(\d+)"/.exec(svg)[1]) <= 1000 && svg.length < 20_000, name);
  }
});

Deno.test("the dark theme changes paint only, and the automatic one holds both", async () => {
  const figure = figures.tableFigure({ title: `fill="${INK.paper}"`, rows: [{ a: 1 }] });
  const [light, dark, auto] = await Promise.all(["light", "dark", "auto"].map((theme) => figure.svg({ theme })));
  assertStringIncludes(light, `fill="${INK.paper}"`);
  assertFalse(dark.includes(`fill="${INK.paper}"`));
  assertEquals(textsOf(dark), textsOf(light));
  assertEquals(auto.replace(/<style>@media \(prefers-color-scheme:dark\).*<\/style>/, ""), light);
});

Deno.test("figures without data, or with one flat value, still draw", async () => {
  const point = { x: 0, y: 0 };
  for (
    const figure of [
      figures.graphFigure(modelOf(graph("t"))),
      figures.ganttFigure({ title: "t", bars: [] }),
      figures.ganttFigure({
        title: "t",
        bars: [{ lane: "a", start: 0, end: 0 }],
        curves: [{ name: "c", times: [], values: [] }],
      }),
      figures.staircaseFigure({ title: "t", x, y, fronts: [] }),
      figures.staircaseFigure({ title: "t", x, y, fronts: [{ name: "f", points: [], possible: [point] }] }),
      figures.staircaseFigure({ title: "t", x, y, fronts: [{ name: "f", points: [point, { x: 1, y: Infinity }] }] }),
      figures.barsFigure({ title: "t", value: { ...y, log: true }, bars: [{ category: "a", value: 0 }] }),
      figures.barsFigure({
        title: "t",
        value: y,
        bars: [-1, Infinity, 10n ** 30n].map((value) => ({ category: "a", value })),
      }),
      figures.linesFigure({ title: "t", x, y, series: [{ name: "s", points: [point] }] }),
      figures.heatMapFigure({ title: "t", x, y, cells: [{ ...point, value: 1 }] }),
      figures.rectanglesFigure({ title: "t", x, rectangles: [{ x1: 0, x2: 0, y1: 0, y2: 0 }] }),
      figures.tableFigure({ title: "t", rows: [] }),
    ]
  ) {
    const svg = await figure.svg();
    assertSound(svg, textsOf(svg).join());
    assert(textsOf(svg).includes("t"));
  }
});

Deno.test("large inputs stay small and say what was left out", async () => {
  const n = 20_000;
  const details = (i) => Object.fromEntries(range(200, (c) => [`channel ${c}`, i + c]));
  const cases = [
    [
      figures.ganttFigure({
        title: "t",
        bars: range(5 * n, (i) => ({ lane: `p${i % 50}`, start: i, end: i + 40, group: `a${i % 7}` })),
        curves: range(20, (c) => ({ name: `c${c}`, times: range(n, (i) => 5 * i), values: range(n, (i) => i % 9) })),
      }),
      /40 of 50 lanes.*8 of 20 curves.*merged/,
    ],
    [
      figures.staircaseFigure({
        title: "t",
        x,
        y,
        fronts: [{ name: "f", points: range(900, (i) => ({ x: i, y: -i, details: details(i) })) }],
      }),
      /800 of 900 points.* of 200 details/,
    ],
    [
      figures.barsFigure({ title: "t", value: y, bars: range(n, (i) => ({ category: `c${i}`, value: i })) }),
      /among 20,000 bars/,
    ],
    [
      figures.linesFigure({
        title: "t",
        x,
        y,
        series: [{ name: "s", style: "points", points: range(n, (i) => ({ x: i, y: i % 97 })) }],
      }),
      /of 20,000 points/,
    ],
    [
      figures.heatMapFigure({
        title: "t",
        x,
        y,
        cells: range(n, (i) => ({ x: i % 200, y: Math.floor(i / 200), value: i })),
      }),
      /4 × 2 values/,
    ],
    [
      figures.rectanglesFigure({
        title: "t",
        x,
        y,
        rectangles: range(n, (i) => ({ x1: i, x2: i + 900, y1: i, y2: i + 900 })),
      }),
      /of 20,000 rectangles/,
    ],
    [figures.tableFigure({ title: "t", rows: range(n, (i) => ({ i })) }), /50 of 20,000 rows/],
  ];
  for (const [figure, notice] of cases) {
    const svg = await figure.svg();
    assertMatch(textsOf(svg).join(" "), notice);
    const bytes = svg.length * 4 / 3 + JSON.stringify(figure.vegaLite?.() ?? "").length;
    assert(bytes < 450_000, `${notice}: ${bytes} bytes`);
  }
});

Deno.test("Gantt charts in a column share their time axis", async () => {
  const chart = (end) => figures.ganttFigure({ title: "t", bars: [{ lane: "a", start: 0, end }] });
  const texts = textsOf(await figures.column([chart(10), chart(1000)]).svg());
  assertEquals(texts.filter((text) => text === "1000").length, 2);
});

Deno.test("custom figures get the frame", async () => {
  const chart = { mark: "bar", data: { values: [{ v: 1 }] }, encoding: { x: { field: "v", type: "quantitative" } } };
  const all = figures.row([
    figures.plotFigure({ title: "plot" }, (Plot) => ({ marks: [Plot.text(["inner"])] })),
    figures.vegaFigure({ title: "vega" }, (width) => ({ width, ...chart })),
    figures.svgFigure({ title: "raw", note: "note" }, () => ({ width: 9, height: 9, body: "" })),
  ]);
  const texts = textsOf(await all.svg());
  for (const text of ["plot", "inner", "vega", "raw", "note"]) assert(texts.includes(text), text);
});

Deno.test("a Gantt chart and the map beneath it put each time at one place", async () => {
  const gantt = figures.ganttFigure({ title: "t", bars: [{ lane: "a", start: 0, end: 70 }] });
  const rectangles = [{ x1: 0, x2: 70, y1: 0, y2: 5e8 }];
  const map = figures.rectanglesFigure({ title: "t", x: { ...x, domain: [0, 70] }, y, rectangles });
  const svg = await figures.column([gantt, map]).svg();
  const places = [...svg.matchAll(/translate\(([\d.]+),[\d.]+\)"[^>]*>(?:10|60)</g)].map(([, at]) => at);
  assertEquals([places.length, places.slice(0, 2)], [4, places.slice(2)]);
});

Deno.test("the ticks of an axis are distinct and in one notation", () => {
  for (
    const [low, high, log] of [[1e3, 1e16, true], [1e15, 1e15 + 100], [0, 3e12], [0, 4e-4], [1 + 1e-12, 1 + 9e-12]]
  ) {
    const { labels, ticks } = scaleOf({ title: "", log }, [low, high], 600, "x");
    assertEquals(labels.map((label) => Number(label.replaceAll(",", ""))), ticks);
    assertEquals(new Set(labels.filter((label) => label !== "0").map((label) => label.includes("e"))).size, 1);
  }
});

Deno.test("a drawing that is too wide to read is summarised, and says which width shows it whole", async () => {
  const nodes = range(40, (i) => ({ id: `n${i}`, cluster: `c${i >> 2}` }));
  const edges = range(39, (i) => ({ from: `n${i}`, to: `n${i + 1}` }));
  const figure = figures.networkFigure({ title: "t", nodes, edges, layout: "right" });
  const [, width] = /as 10 groups.*width: (\d+)/.exec(textsOf(await figure.svg()).join(" "));
  assert(textsOf(await figure.svg({ width: Number(width) })).includes("n39"));
});

Deno.test("a shortened channel keeps its arrow", () => {
  assertEquals(shorten("a_long_producer->a_long_consumer", 18), "a_lon…er->a_lon…er");
  assertEquals(shorten("a->a_rather_long_consumer", 14), "a->a_rath…umer");
});

Deno.test("processor fronts are staircases, so they overlay", async () => {
  const front = (time) => graph("g", { concurrency: 1 }).actor("a", { time }).actor("b").processorFront();
  const texts = textsOf(await overlay({ slow: front(3), fast: front(1) }).svg());
  for (const text of ["Throughput against processors", "slow", "fast"]) assert(texts.includes(text), text);
});
