/** A sweep as a chart with a slider for each parameter that is on no axis. It carries its data, and needs no kernel. */
import { cellOf, isQuantity, type SweepData } from "../../analysis/sweep/readings.ts";
import type { Dimension, ParameterValue, Space } from "../../analysis/sweep/space.ts";
import { showing } from "../draw/frame.ts";
import { scaleOf } from "../draw/scale.ts";
import { position, tooltipFields } from "../draw/vega.ts";
import { vegaText } from "../draw/vega.ts";
import type { VegaLite } from "../figure.ts";
import { type Figure, vegaFigure } from "../figures.ts";
import { SOLID } from "../theme.ts";
import { formatCell, shorten } from "../words.ts";

/** The columns that the chart shows at once. */
export interface SweepAxes {
  readonly x: string;
  readonly y: string;
  readonly color?: string;
}

const HEIGHT = 260;
const MOST_POINTS = 1200;
const MOST_TOOLTIP_COLUMNS = 10;

const label = (value: ParameterValue | null): string => vegaText(shorten(formatCell(value), 30));
const isPlaced = (value: unknown): boolean => isQuantity(value) && Number.isFinite(Number(value));

/** The positions of the points to draw. A large grid loses values of its longest dimension, and so stays a grid. */
function shownPoints({ dimensions, points, sampled }: Space): number[] {
  const all = [...points.keys()];
  if (sampled) return all.filter((index) => index % Math.ceil(all.length / MOST_POINTS) === 0);
  const strides = dimensions.map(() => 1);
  for (;;) {
    const sizes = dimensions.map(({ values }, d) => Math.ceil(values.length / strides[d]));
    if (sizes.reduce((product, size) => product * size) <= MOST_POINTS) break;
    strides[sizes.indexOf(Math.max(...sizes))]++;
  }
  return all.filter((index) => points[index].every((at, d) => at % strides[d] === 0));
}

/** The control of a parameter, over those of its values that are drawn. */
class Slider {
  readonly field: string;
  readonly #name: string;
  readonly #values: readonly ParameterValue[];
  readonly #ranks: ReadonlyMap<number, number>;
  /** The distance between the values, if they are evenly spaced. The slider then shows the value itself. */
  readonly #step: number | undefined;
  /** A sample has few points with any one value, so its sliders set a ceiling. */
  readonly #isCeiling: boolean;

  constructor({ name, values }: Dimension, readonly dimension: number, used: Iterable<number>, sampled: boolean) {
    const ordered = values.every(isQuantity);
    const positions = [...new Set(used)].sort((a, b) => ordered ? Number(values[a]) - Number(values[b]) : a - b);
    this.field = `s${dimension}`;
    this.#name = vegaText(shorten(name, 30));
    this.#values = positions.map((at) => values[at]);
    this.#ranks = new Map(positions.map((at, rank) => [at, rank]));
    this.#isCeiling = sampled && ordered;
    const numbers = this.#values.map(Number);
    const step = Number((numbers[1] - numbers[0]).toPrecision(12));
    const even = numbers.every((value, i) => Math.abs(value - numbers[0] - i * step) < step * 1e-9);
    this.#step = ordered && even ? step : undefined;
  }

  rankOf(position: number): number {
    return this.#ranks.get(position)!;
  }

  get param(): VegaLite {
    const [values, step, last] = [this.#values, this.#step, this.#values.length - 1];
    const [name, start] = [`${this.#name}${this.#isCeiling ? " up to" : ""} `, this.#isCeiling ? last : 0];
    if (step !== undefined) {
      const bind = { input: "range", name, min: Number(values[0]), max: Number(values[last]), step };
      return { name: this.field, value: Number(values[start]), bind };
    }
    const bind = values.every(isQuantity)
      ? { input: "range", name: `${name}(value number) `, min: 1, max: last + 1, step: 1 }
      : { input: "select", name, options: values.map((_, i) => i + 1), labels: values.map(label) };
    return { name: this.field, value: start + 1, bind };
  }

  /** The expression that keeps the chosen points. */
  get test(): string {
    return `datum.${this.field} ${this.#isCeiling ? "<=" : "=="} ${this.#rank}`;
  }

  /** The expression that words the choice. */
  get caption(): string {
    const lead = JSON.stringify(`${this.#name} ${this.#isCeiling ? "≤" : "="} `);
    return `${lead} + ${JSON.stringify(this.#values.map(label))}[${this.#rank}]`;
  }

  get #rank(): string {
    const first = Number(this.#values[0]);
    return this.#step === undefined ? `(${this.field} - 1)` : `round((${this.field} - (${first})) / ${this.#step})`;
  }
}

/** An encoding by the position of a parameter's value, which shows the value. */
function byValue(field: string, { name, values }: Dimension, guide: "axis" | "legend"): VegaLite {
  const labelExpr = `${JSON.stringify(values.map(label))}[datum.value]`;
  const title = vegaText(shorten(name, 40));
  const more = guide === "axis" ? { labelAngle: 0, labelOverlap: true } : { orient: "right" };
  return { field, type: guide === "axis" ? "ordinal" : "nominal", [guide]: { title, labelExpr, ...more } };
}

function layers(sliders: readonly Slider[], encoding: VegaLite, tooltip: VegaLite[], joined: boolean): VegaLite[] {
  const { x, y } = encoding;
  const chosen = sliders.map(({ test }) => test).join(" && ") || "true";
  const answered = [{ filter: `${chosen} && isValid(datum.y)` }];
  const caption = { expr: sliders.map(({ caption }) => caption).join(' + ",  " + ') || '""' };
  const others = { type: "circle", color: SOLID.grey, opacity: 0.6, size: 18 };
  const cross = { type: "point", shape: "M-1,-1L1,1M-1,1L1,-1", color: SOLID.red, size: 50, opacity: 1, y: -7 };
  return [
    ...sliders.length > 0 ? [{ transform: [{ filter: "isValid(datum.y)" }], mark: others, encoding: { x, y } }] : [],
    ...joined ? [{ transform: [{ filter: chosen }], mark: { type: "line", strokeWidth: 2 }, encoding }] : [],
    { transform: answered, mark: { type: "circle", opacity: 1, size: 46 }, encoding: { ...encoding, tooltip } },
    {
      transform: [{ filter: `${chosen} && !isValid(datum.y)` }],
      mark: cross,
      encoding: { x, tooltip: [...tooltip, { field: "why", title: "no answer" }] },
    },
    {
      data: { values: [{}] },
      mark: {
        type: "text",
        color: SOLID.blue,
        fontWeight: "bold",
        text: caption,
        x: 0,
        y: -24,
        align: "left",
        fontSize: 12,
      },
    },
  ];
}

/** The measure `y` against `x` for the sliders' values, before the faint points of all other values. */
export function sweepFigure(space: Space, data: SweepData, { x, y, color }: SweepAxes): Figure {
  const { dimensions, points, sampled } = space;
  const [across, colored] = [x, color].map((column) => dimensions.findIndex(({ name }) => name === column));
  const categories = across >= 0 && !dimensions[across].values.every(isPlaced);
  const thinned = shownPoints(space);
  const shown = thinned.filter((i) =>
    data.points[i].status !== "pending" && (categories || isPlaced(cellOf(data.points[i], x)))
  );
  const sliders = dimensions.flatMap((dimension, d) => {
    const used = new Set(thinned.map((i) => points[i][d]));
    // With a measure across, the first parameter traces the curve.
    const isShown = d === colored || d === (across >= 0 ? across : colored === 0 ? 1 : 0);
    return isShown || used.size < 2 ? [] : [new Slider(dimension, d, used, sampled)];
  });
  const columns = [...new Set([x, y, ...data.parameters, ...data.measures])].slice(0, MOST_TOOLTIP_COLUMNS);
  const values = shown.map((i) => {
    const point = data.points[i];
    const answered = point.status !== "failed" && isPlaced(cellOf(point, y));
    return {
      x: categories ? points[i][across] : Number(cellOf(point, x)),
      y: answered ? Number(cellOf(point, y)) : null,
      ...colored >= 0 && { c: points[i][colored] },
      ...!answered && { why: vegaText(shorten(point.reason ?? "", 110)) },
      ...Object.fromEntries(sliders.map((slider) => [slider.field, slider.rankOf(points[i][slider.dimension])])),
      ...Object.fromEntries(columns.map((column, k) => [`t${k}`, label(cellOf(point, column))])),
    };
  });
  const note = [
    ...showing(thinned.length, points.length, "points"),
    sliders.length > 0 ? "Grey points belong to other positions of the sliders." : "",
    values.some((value) => value.y === null) ? "A red cross marks a point without an answer." : "",
  ].join(" ").trim();
  const tooltip = tooltipFields(columns.map((column, k) => [`t${k}`, column]));
  return vegaFigure({ title: `${y} against ${x}`, note }, (width) => {
    const along = (title: string, side: "x" | "y", length: number) =>
      position(side, title, scaleOf({ title }, values.flatMap((value) => value[side] ?? []), length, side));
    const encoding = {
      x: categories ? byValue("x", dimensions[across], "axis") : along(x, "x", width),
      y: along(y, "y", HEIGHT),
      ...colored >= 0 && { color: byValue("c", dimensions[colored], "legend") },
    };
    const layer = layers(sliders, encoding, tooltip, !sampled && !categories);
    return { width, height: HEIGHT, params: sliders.map(({ param }) => param), data: { values }, layer };
  });
}
