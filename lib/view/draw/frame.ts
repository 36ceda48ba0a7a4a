/** The title, legend and small print round every figure, and the few SVG elements that they need. */
import { listOf } from "../../base/text.ts";
import type { Picture } from "../figure.ts";
import type { Titled, Tone } from "../spec/common.ts";
import { INK, SOLID, tint } from "../theme.ts";
import { escapeMarkup, fit, formatNumber, textWidth, widest, wrap } from "../words.ts";

/** One entry of a legend. */
export interface LegendEntry {
  readonly label: string;
  readonly color: string;
  readonly outline?: string;
  readonly shape?: "box" | "line" | "dashed" | "hatched" | "strip" | "ring";
  /** The path of a symbol round the origin, in place of the shape. */
  readonly symbol?: string;
}

/** What goes round a picture. */
export interface Frame extends Titled {
  readonly legend?: readonly LegendEntry[];
  /** Sentences that say what was left out. */
  readonly omitted?: readonly string[];
}

const MOST_LEGEND_ENTRIES = 18;

/** A coordinate, as short as the eye allows. */
export function px(value: number): number {
  return Math.round(value * 10) / 10;
}

/** A text element whose baseline starts at `x`, `y`. */
export function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${px(x)}" y="${px(y)}"${attributes && ` ${attributes}`}>${escapeMarkup(content)}</text>`;
}

/** `body`, moved. */
export function moved(body: string, x: number, y: number): string {
  return `<g transform="translate(${px(x)},${px(y)})">${body}</g>`;
}

/** The paint of a hatched area. Its picture must hold {@link hatchPattern} of the same colour. */
export function hatch(color: string): string {
  return `url(#hatch${color.slice(1)})`;
}

/** The definition behind {@link hatch}. */
export function hatchPattern(color: string): string {
  return `<pattern id="hatch${color.slice(1)}" width="5" height="5" patternUnits="userSpaceOnUse" ` +
    `patternTransform="rotate(45)"><rect width="2.2" height="5" fill="${color}"/></pattern>`;
}

/** A legend entry per colour, solid or as an outlined tint. Groups that share one are named by falling `weight`. */
export function legendOf(
  tones: ReadonlyMap<string, Tone>,
  { pale = false, weight = () => 0 }: { readonly pale?: boolean; readonly weight?: (group: string) => number } = {},
): LegendEntry[] {
  return [...Map.groupBy(tones.keys(), (group) => tones.get(group)!)].map(([tone, groups]) => {
    const names = groups.sort((a, b) => weight(b) - weight(a));
    const label = [3, 2].map((most) => listOf(names, most)).find((text) => textWidth(text, 11.5) <= 170) ??
      listOf(names, 1);
    return pale ? { label, color: tint(tone), outline: SOLID[tone] } : { label, color: SOLID[tone] };
  });
}

/** The sum of `size` over the items of each group, as the weight for {@link legendOf}. */
export function weightOf<T extends { readonly group?: string }>(items: readonly T[], size: (item: T) => number) {
  const sums = new Map<string | undefined, number>();
  for (const item of items) sums.set(item.group, (sums.get(item.group) ?? 0) + size(item));
  return (group: string): number => sums.get(group) ?? 0;
}

/** The entry for marked items, if there are any and they have a name. */
export function markEntry(label: string | undefined, present: boolean, shape?: LegendEntry["shape"]): LegendEntry[] {
  if (!label || !present) return [];
  return [shape ? { label, color: INK.mark, shape } : { label, color: "none", outline: INK.mark }];
}

function swatch({ color, outline, shape = "box", symbol }: LegendEntry): string {
  if (symbol) return `<path transform="translate(7,-4)" d="${symbol}" fill="${color}"/>`;
  if (shape === "ring") return `<circle cx="7" cy="-4" r="5" fill="none" stroke="${color}" stroke-width="1.8"/>`;
  if (shape === "strip") return `<rect y="-6" width="14" height="4" fill="${color}" opacity="0.6"/>`;
  if (shape === "line" || shape === "dashed") {
    return `<path d="M0,-4h14" stroke="${color}" stroke-width="2.2"${
      shape === "line" ? "" : ' stroke-dasharray="4 2"'
    }/>`;
  }
  const [fill, stroke] = shape === "hatched" ? [hatch(color), color] : [color, outline];
  const border = stroke ? ` stroke="${stroke}" stroke-width="1.3"` : "";
  return `<rect x="1" y="-10" width="12" height="12" rx="2.5" fill="${fill}"${border}/>`;
}

function drawLegend(entries: readonly LegendEntry[], width: number): Picture {
  const hidden = entries.length - MOST_LEGEND_ENTRIES;
  // The last entries explain marks and lines, so it is the middle of a long list of groups that goes.
  const more = { label: `${formatNumber(hidden + 1)} more`, color: "none", symbol: "M0,0" };
  const shown = hidden > 0 ? [...entries.slice(0, MOST_LEGEND_ENTRIES - 3), more, ...entries.slice(-2)] : entries;
  let [x, y, right, body] = [0, 13, 0, ""];
  for (const entry of shown) {
    const label = fit(entry.label, Math.min(300, width - 20), 11.5);
    const room = 19 + textWidth(label, 11.5);
    if (x > 0 && x + room > width) [x, y] = [0, y + 18];
    body += moved(swatch(entry) + text(19, 0, label, 'font-size="11.5"'), x, y);
    right = Math.max(right, x + room);
    x += room + 14;
  }
  return { width: right, height: shown.length > 0 ? y + 8 : 0, body };
}

/** Sentences, wrapped to `width`. */
export function paragraph(sentences: readonly string[], width: number, size: number, attributes = ""): Picture {
  const measure = attributes.includes("bold") ? size * 1.09 : size;
  const lines = sentences.flatMap((sentence) => wrap(sentence, width, measure));
  if (lines.length === 0) return { width: 0, height: 0, body: "" };
  const body = lines.map((line, i) => text(0, size + i * size * 1.35, line)).join("");
  return {
    width: widest(lines, measure),
    height: lines.length * size * 1.35 + 4,
    body: `<g font-size="${size}"${attributes && ` ${attributes}`}>${body}</g>`,
  };
}

/** Pictures beneath each other. */
export function stacked(pictures: readonly Picture[], gap = 0): Picture {
  let [width, y, body] = [0, 0, ""];
  for (const picture of pictures.filter(({ height }) => height > 0)) {
    body += moved(picture.body, 0, y);
    width = Math.max(width, picture.width);
    y += picture.height + gap;
  }
  return { width, height: Math.max(0, y - gap), body };
}

/** Pictures beside each other. */
export function abreast(pictures: readonly Picture[], gap = 0): Picture {
  let [height, x, body] = [0, 0, ""];
  for (const picture of pictures) {
    body += moved(picture.body, x, 0);
    height = Math.max(height, picture.height);
    x += picture.width + gap;
  }
  return { width: Math.max(0, x - gap), height, body };
}

/** `picture` under its title and legend, above its small print. The words may take `room` pixels. */
export function framed(picture: Picture, { title, note, legend = [], omitted = [] }: Frame, room: number): Picture {
  const width = Math.max(picture.width, Math.min(room, 520));
  const whole = stacked([
    paragraph([title], width, 14, 'font-weight="bold"'),
    drawLegend(legend, width),
    picture,
    paragraph([[...omitted, note ?? ""].join(" ")], width, 11, `fill="${INK.soft}"`),
  ], 3);
  return { ...whole, margins: picture.margins };
}

/** The frame of a figure that has no data. */
export function emptyFigure(frame: Titled, room: number): Picture {
  return framed(paragraph(["Nothing to draw."], room, 12, `fill="${INK.soft}"`), frame, room);
}

/** The sentence for a figure that shows only some of its items; none if it shows all. */
export function showing(shown: number, total: number, nouns: string, which = ""): string[] {
  return shown < total ? [`Showing ${formatNumber(shown)} of ${formatNumber(total)} ${nouns}${which}.`] : [];
}
