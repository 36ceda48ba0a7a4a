/** The staircase of Pareto fronts, in Vega-Lite. */
import type { VegaLite } from "../figure.ts";
import type { Front, StaircaseSpec, StairPoint } from "../spec/charts.ts";
import type { Value } from "../spec/common.ts";
import { SOLID, toneAt } from "../theme.ts";
import { formatCell, formatNumber, formatValue, printable, shorten } from "../words.ts";
import { showing } from "./frame.ts";
import { guideValues, levelsOf } from "./guides.ts";
import { tiesAbove } from "./labels.ts";
import { leftMargin } from "./plot.ts";
import { drawable, type Scale, scaleOf } from "./scale.ts";
import { position, themedVegaLite, tooltipFields, vegaText } from "./vega.ts";

const HEIGHT = 280;
const MOST_FRONTS = 16;
const MOST_POINTS = 800;
const MOST_DETAILS = 24;
/** The characters that all tooltips together may take. */
const TOOLTIP_BUDGET = 110_000;
const SHAPES = ["circle", "square", "triangle-up", "diamond", "cross", "triangle-down"];

/** At most `most` of the items, evenly spread, with the first, the last and the marked ones. */
function spread(points: readonly StairPoint[], most: number): StairPoint[] {
  const stride = Math.max(1, (points.length - 1) / (most - 1));
  const kept = new Set(Array.from({ length: most }, (_, i) => Math.round(i * stride)));
  const marked = new Set(points.filter((point) => point.marked).slice(0, 20));
  return points.filter((point, i) => kept.has(i) || marked.has(point));
}

/** The area between the achieved staircase and the possible one, as the corners of steps. */
function band({ points, possible = [] }: Front, end: number, worst: number): { x: number; y: number; y2: number }[] {
  if (possible.length === 0) return [];
  const level = (stairs: readonly StairPoint[], x: number): Value | undefined =>
    stairs.findLast((point) => Number(point.x) <= x)?.y;
  const xs = [...new Set([...points, ...possible].map(({ x }) => Number(x))), end].sort((a, b) => a - b);
  return xs.filter((x) => x >= Number(possible[0].x))
    .map((x) => ({ x, y: Number(level(points, x) ?? worst), y2: Number(level(possible, x)) }));
}

function exact(value: Value): string {
  const text = formatCell(value);
  return text.includes("/") ? `${shorten(text, 40)} ≈ ${formatValue(Number(value))}` : text;
}

/** The details that tooltips show. Where there are too many, those that differ between points come first. */
function detailKeys(points: readonly StairPoint[]): { keys: string[]; total: number } {
  const all = [...new Set(points.flatMap(({ details = {} }) => Object.keys(details)))];
  const values = (key: string): string[] => points.map(({ details }) => detailOf(details, key));
  const varies = (key: string): boolean => new Set(values(key)).size > 1;
  const cost = (key: string): number => values(key).reduce((sum, text) => sum + text.length + 8, 0);
  const kept = new Set<string>();
  let spent = 0;
  for (const key of [...all.filter(varies), ...all]) {
    if (kept.size < MOST_DETAILS && !kept.has(key) && (spent += cost(key)) <= TOOLTIP_BUDGET) kept.add(key);
  }
  return { keys: all.filter((key) => kept.has(key)), total: all.length };
}

function detailOf(details: StairPoint["details"], key: string): string {
  return details && Object.hasOwn(details, key) ? shorten(printable(formatCell(details[key])), 160) : "";
}

const DASHED = { type: "rule", color: SOLID.red, strokeDash: [5, 3], strokeWidth: 1.2 };

/** A line and its label, which starts from the same `x` and `y` or is placed by `options`. */
function guideLayer(at: Readonly<Record<string, number>>, label: string, options: VegaLite): VegaLite[] {
  const encoding = (fields: string[]) =>
    Object.fromEntries(fields.map((field) => [field, { field, ...field.length === 1 && { type: "quantitative" } }]));
  const [data, fields] = [{ values: [at] }, Object.keys(at)];
  const text = { type: "text", text: vegaText(shorten(label, 60)), color: SOLID.red, fontSize: 11, ...options };
  return [
    { data, mark: DASHED, encoding: encoding(fields) },
    { data, mark: text, encoding: encoding(fields.filter((field) => field.length === 1)) },
  ];
}

function guideLayers({ guides = [], slope }: StaircaseSpec, x: Scale, y: Scale): VegaLite[] {
  const uprights = guides.filter((guide) => x.holds(Number(guide.x))).flatMap((guide, i) => {
    const sign = x.share(Number(guide.x)) > 0.6 ? -1 : 1;
    const place = { y: 8 + 14 * i, align: sign > 0 ? "left" : "right", dx: 5 * sign };
    return guideLayer({ x: Number(guide.x) }, guide.label, place);
  });
  const levels = levelsOf(guides, y, HEIGHT)
    .flatMap(({ y, label, rise }) => guideLayer({ y }, label, { x: 4, align: "left", dy: -rise }));
  if (!slope) return [...levels, ...uprights];
  const { from, to, label } = slope;
  const ends = { x: Number(to.x), y: Number(to.y), x2: Number(from.x), y2: Number(from.y) };
  return [...levels, ...uprights, ...guideLayer(ends, label, { align: "right", dx: -14, dy: -2 })];
}

/** The fronts with those points that are drawn, by rising `x`. */
function shownFronts({ fronts, x, y }: StaircaseSpec): Front[] {
  const shown = fronts.slice(0, MOST_FRONTS);
  const tidy = (points: readonly StairPoint[], most: number): StairPoint[] =>
    spread(
      points.filter((point) => drawable(Number(point.x), x) && drawable(Number(point.y), y))
        .sort((a, b) => Number(a.x) - Number(b.x)),
      most,
    );
  const most = Math.floor(MOST_POINTS / shown.length);
  return shown.map(({ name, points, possible = [] }) => ({
    name,
    points: tidy(points, most),
    possible: tidy(possible, most >> 1),
  }));
}

/** The fronts as they are drawn, on their scales. */
interface Stairs {
  readonly spec: StaircaseSpec;
  readonly fronts: readonly Front[];
  readonly x: Scale;
  readonly y: Scale;
  /** The details that tooltips show. */
  readonly keys: readonly string[];
}

const PLACE = { x: { field: "x", type: "quantitative" }, y: { field: "y", type: "quantitative" } };

/** A row per point. Fields have our own short names, and never a user's. */
function pointRows({ fronts, keys }: Stairs): VegaLite[] {
  const ties = tiesAbove(fronts.map(({ points }) => points.filter(({ plain }) => !plain)));
  return fronts.flatMap(({ points }, f) =>
    points.map((point) => ({
      f,
      x: Number(point.x),
      y: Number(point.y),
      X: exact(point.x),
      Y: exact(point.y),
      ...(point.marked ? { marked: true } : {}),
      ...(point.plain ? { plain: true } : {}),
      ...(ties(point) > 0 ? { ties: ties(point) } : {}),
      ...Object.fromEntries(keys.map((key, k) => [`d${k}`, detailOf(point.details, key)])),
    }))
  );
}

function namesOf(fronts: readonly Front[]): string {
  return JSON.stringify(fronts.map(({ name }) => vegaText(shorten(name, 40))));
}

/** An encoding that gives each front its own entry of a range. */
function byFront(fronts: readonly Front[], entry: (front: number) => string): VegaLite {
  const names = namesOf(fronts);
  const legend = {
    title: null,
    labelExpr: `${names}[datum.value]`,
    columns: names.length > 80 ? 2 : 0,
    symbolOpacity: 1,
  };
  const domain = fronts.map((_, f) => f);
  return {
    field: "f",
    type: "nominal",
    scale: { domain, range: domain.map(entry) },
    legend: fronts.length > 1 ? legend : null,
  };
}

function bandLayers({ fronts, x, y }: Stairs, color: VegaLite): VegaLite[] {
  const values = fronts.flatMap((front, f) => {
    const rises = Number(front.possible?.at(-1)?.y) > Number(front.points[0]?.y);
    return band(front, x.domain[1], y.domain[rises ? 0 : 1]).map((corner) => ({ f, ...corner }));
  });
  const mark = { type: "area", interpolate: "step-after", opacity: 0.2, clip: true };
  return values.length > 0 ? [{ data: { values }, mark, encoding: { ...PLACE, y2: { field: "y2" }, color } }] : [];
}

/** The steps, of which the last runs on to the edge. */
function stepLayers({ spec, fronts, x, y }: Stairs, color: VegaLite): VegaLite[] {
  const tails = fronts.flatMap(({ points }, f) =>
    points.slice(-1).map((last) => ({ f, x: Number(last.x), x2: x.domain[1], y: Number(last.y) }))
  );
  const axes = { x: position("x", spec.x.title, x), y: position("y", spec.y.title, y) };
  return [
    { mark: { type: "line", interpolate: "step-after", strokeWidth: 2 }, encoding: { ...axes, color } },
    {
      data: { values: tails },
      mark: { type: "rule", strokeWidth: 2 },
      encoding: { ...PLACE, x2: { field: "x2" }, color },
    },
  ];
}

/** The ring round marked points, and the points with their tooltips. */
function pointLayers({ spec, fronts, keys }: Stairs, color: VegaLite): VegaLite[] {
  const points = fronts.flatMap((front) => front.points);
  const several = fronts.length > 1;
  const tooltip = tooltipFields([
    ...several ? [["name", "Front"] as const] : [],
    ["X", spec.x.title],
    ["Y", spec.y.title],
    ...keys.map((key, k) => [`d${k}`, key] as const),
  ]);
  const size = points.length > 200 ? 10 : points.length > 60 ? 26 : 52;
  const ring = {
    transform: [{ filter: "datum.marked" }],
    mark: { type: "point", size: 240, stroke: SOLID.red, strokeWidth: 2, opacity: 1 },
    encoding: PLACE,
  };
  const dots = {
    params: [{ name: "hover", select: { type: "point", on: "pointerover", clear: "pointerout" } }],
    transform: [
      { filter: "!datum.plain" },
      ...several ? [{ calculate: `${namesOf(fronts)}[datum.f]`, as: "name" }] : [],
    ],
    // The unseen stroke widens the target for the pointer.
    mark: { type: "point", filled: true, opacity: 1, stroke: "transparent", strokeWidth: 10 },
    encoding: {
      ...PLACE,
      color,
      shape: byFront(fronts, (f) => SHAPES[f % SHAPES.length]),
      size: {
        condition: { param: "hover", empty: false, value: 150 },
        value: { expr: `${size} * (1 + 1.8 * (datum.ties || 0))` },
      },
      tooltip,
    },
  };
  return points.some((point) => point.marked) ? [ring, dots] : [dots];
}

/** The whole chart, for a width in pixels. */
export function staircaseVegaLite(spec: StaircaseSpec, width: number): VegaLite {
  const fronts = shownFronts(spec);
  const points = fronts.flatMap((front) => front.points);
  const corners = [...points, ...fronts.flatMap((front) => front.possible ?? []), ...spec.slope ? [spec.slope.to] : []];
  const along = (
    side: "x" | "y",
  ): number[] => [...corners.map((point) => Number(point[side])), ...guideValues(spec.guides, side)];
  const y = scaleOf(spec.y, along("y"), HEIGHT, "y");
  const length = width - leftMargin(y) - 24;
  const x = scaleOf(spec.x, along("x"), length, "x");
  const { keys, total } = detailKeys(points);
  const stairs = { spec, fronts, x, y, keys };
  const color = byFront(fronts, (f) => SOLID[toneAt(f)]);
  const bands = bandLayers(stairs, color);
  const layer = [
    ...bands,
    ...guideLayers(spec, x, y),
    ...stepLayers(stairs, color),
    ...pointLayers(stairs, color),
  ];
  const note = [
    ...showing(fronts.length, spec.fronts.length, "fronts"),
    ...showing(points.length, spec.fronts.reduce((sum, front) => sum + front.points.length, 0), "points"),
    keys.length < total ? `Hovering shows ${keys.length} of ${formatNumber(total)} details.` : "",
    bands.length > 0 ? "The search is unfinished: better points may lie in the shaded band." : "",
    spec.note ?? "",
  ].join(" ").trim();
  const chart = { width: length, height: HEIGHT, data: { values: pointRows(stairs) }, layer };
  return themedVegaLite({ title: spec.title, note }, chart, width);
}
