/** Vega-Lite in the shared theme, and its static form. */
import type { Picture, VegaLite } from "../figure.ts";
import type { Titled } from "../spec/common.ts";
import { FONT, INK, SOLID, toneAt } from "../theme.ts";
import { fit, printable, shorten, textWidth, wrap } from "../words.ts";
import { fromDocument } from "./compact.ts";
import { loadVega } from "./libraries.ts";
import { type Scale, titleOn } from "./scale.ts";

/** The live form names no colour of text or paper, which leaves those to the theme of the notebook. */
const CONFIG = {
  font: FONT,
  aria: false,
  padding: 10,
  view: { stroke: null },
  title: { anchor: "start", frame: "bounds", fontSize: 14, subtitleFontSize: 11, subtitlePadding: 5, offset: 8 },
  axis: {
    domainColor: INK.line,
    gridColor: SOLID.grey,
    gridOpacity: 0.28,
    ticks: false,
    labelPadding: 7,
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: "normal",
    titlePadding: 9,
  },
  axisY: { domain: false },
  legend: { orient: "top", labelFontSize: 11.5, labelLimit: 260, titleFontWeight: "normal", offset: 8 },
  mark: { color: SOLID.blue },
  range: { category: Array.from({ length: 8 }, (_, position) => SOLID[toneAt(position)]) },
};

const STATIC_STYLE = {
  "guide-label": { fill: INK.soft },
  "guide-title": { fill: INK.text },
  "group-title": { fill: INK.text },
  "group-subtitle": { fill: INK.soft },
  text: { fill: INK.text },
};

/** A user's text for a specification. Vega looks texts up in plain objects, and would trip over "constructor". */
export function vegaText(text: string): string {
  const line = printable(text).replace(/[\u2028\u2029]/g, " ");
  return line in Object.prototype || line === "if" ? `${line} ` : line;
}

/** Vega-Lite pastes titles into expressions, keyed by title, so they must be distinct and free of escapes. */
export function tooltipFields(fields: readonly (readonly [field: string, title: string])[]): VegaLite[] {
  const used = new Set(["title", "image"]);
  return fields.map(([field, wish]) => {
    let title = vegaText(shorten(wish, 48)).replaceAll("\\", "⧵").replaceAll('"', "″");
    while (used.has(title) || /^\d*$/.test(title)) title += " ";
    used.add(title);
    return { field, title };
  });
}

/** The encoding of the field `x` or `y` on a scale, with the shared ticks and labels. */
export function position(field: "x" | "y", title: string, scale: Scale): VegaLite {
  const { log, domain, ticks, labels } = scale;
  return {
    field,
    type: "quantitative",
    scale: { type: log ? "log" : "linear", domain, nice: false, ...(log ? {} : { zero: false }) },
    axis: {
      title: vegaText(fit(titleOn(scale, title), field === "y" ? 280 : 400)),
      values: ticks,
      labelExpr: `${JSON.stringify(labels)}[indexof(${JSON.stringify(ticks)},datum.value)]`,
      labelFlush: false,
      labelOverlap: false,
    },
  };
}

function lines(sentences: readonly string[], width: number, size: number): string[] {
  return sentences.flatMap((sentence) => wrap(sentence, width, size).map(vegaText));
}

/** A chart with its title and the shared look. */
export function themedVegaLite({ title, note }: Titled, chart: VegaLite, width: number): VegaLite {
  return {
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    title: { text: lines([title], width - 20, 15), ...(note ? { subtitle: lines([note], width - 20, 11) } : {}) },
    ...chart,
    config: { ...CONFIG, ...chart.config as VegaLite | undefined },
  };
}

/** The chart under a finding and its notes, since a notebook shows nothing beside an interactive output. */
export function withFinding(chart: VegaLite, finding: string, notes: readonly string[], width: number): VegaLite {
  const own = chart.title as { text: string[]; subtitle?: string[] };
  const title = {
    text: lines([finding], width - 20, 14),
    subtitle: [...lines(notes, width - 20, 12), ...own.subtitle ?? []],
    fontSize: 14,
    fontWeight: "normal",
    subtitleFontSize: 12,
    lineHeight: 19,
    subtitleLineHeight: 16,
    offset: 12,
  };
  if (!("mark" in chart || "layer" in chart)) return { ...chart, title };
  // Only a chart within another can keep its own title. Sliders must stay outermost, and selections on their marks.
  const { $schema, config, params = [], datasets, autosize: _, ...inner } = chart;
  const selects = (param: VegaLite): boolean => "select" in param;
  const sliders = (params as VegaLite[]).filter((param) => !selects(param));
  const selections = (params as VegaLite[]).filter(selects);
  return {
    $schema,
    config,
    title,
    ...(datasets ? { datasets } : {}),
    ...(sliders.length > 0 ? { params: sliders } : {}),
    resolve: { scale: { color: "independent", shape: "independent" } },
    vconcat: [{ ...inner, title: { text: own.text }, ...(selections.length > 0 ? { params: selections } : {}) }],
  };
}

/** Draws a chart without a browser. */
export async function drawVegaLite(chart: VegaLite): Promise<Picture> {
  const { vega, compile } = await loadVega();
  // Without a canvas Vega takes every letter to be wide, and leaves gaps.
  const { textMetrics } = vega as unknown as { textMetrics: Record<string, unknown> };
  textMetrics.width = (item: { fontSize?: number }, content: unknown) =>
    textWidth(String(content ?? ""), item.fontSize ?? 11);
  const config = chart.config as VegaLite;
  const style = { ...STATIC_STYLE, ...config.style as VegaLite | undefined };
  const still = { ...chart, background: null, padding: 2, config: { ...config, style } };
  const view = new vega.View(vega.parse(compile(still as never).spec as never), { renderer: "none" });
  try {
    const picture = fromDocument(await view.toSVG());
    // Vega numbers its clip paths and gradients through the whole process, and would not repeat itself.
    const ids = [...picture.body.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id);
    const stable = (id: string): string => `v${picture.body.length.toString(36)}-${ids.indexOf(id)}`;
    const rename = (whole: string, lead: string, id: string): string => ids.includes(id) ? lead + stable(id) : whole;
    return { ...picture, body: picture.body.replace(/( id="|="url\(#)([^")]+)/g, rename) };
  } finally {
    view.finalize();
  }
}
