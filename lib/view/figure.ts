/** A picture that is drawn only when it is asked for. */
import type { StaircaseSpec } from "./spec/charts.ts";
import type { GanttSpec } from "./spec/gantt.ts";
import { applyTheme, FONT, INK, type Theme, WIDTH } from "./theme.ts";
import { escapeMarkup, shorten } from "./words.ts";

/** The pixels beside the data area of a chart. */
export interface Margins {
  readonly left: number;
  readonly right: number;
}

/** SVG elements in the light colours, and the room that they take from the origin. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly body: string;
  /** Those of a chart whose horizontal axis can line up with others. */
  readonly margins?: Margins;
}

/** A Vega-Lite 5 specification, or a part of one. */
export type VegaLite = Readonly<Record<string, unknown>>;

/** How a figure becomes SVG. */
export interface SvgOptions {
  /** `"light"`, `"dark"`, or the default `"auto"`, which follows the page that shows it. */
  readonly theme?: Theme;
  /** In pixels. Charts fill it, and a drawing that is wider shrinks to it. Default 720 for charts. */
  readonly width?: number;
}

/** The forms that a figure can take. */
export interface FigureParts {
  readonly title: string;
  /** Draws it for a width in pixels. A chart that reports its margins makes them at least `least`. */
  readonly draw: (width: number, least?: Margins) => Picture | Promise<Picture>;
  /** The interactive form. */
  readonly vegaLite?: () => VegaLite | Promise<VegaLite>;
  /** The form for a web page, where that is better than a picture. */
  readonly html?: () => string;
  /** Its description, if it can be overlaid with other staircases. */
  readonly staircase?: StaircaseSpec;
  /** Its description, if it can share a time axis with other Gantt charts. */
  readonly gantt?: GanttSpec;
}

/** A picture. Making one is cheap: drawing libraries load only when it is rendered. */
export interface Figure extends FigureParts {
  /** The picture as a standalone SVG document. */
  svg(options?: SvgOptions): Promise<string>;
}

const MARGIN = 10;

/** Completes the parts of a figure. */
export function figure(parts: FigureParts): Figure {
  const svg = async ({ theme = "auto", width }: SvgOptions = {}): Promise<string> =>
    toDocument(await parts.draw((width ?? WIDTH) - 2 * MARGIN), parts.title, theme, width);
  return { ...parts, svg };
}

/** The picture has its own paper, so it can be read even where the page's theme is not the one that it follows. */
function toDocument(picture: Picture, title: string, theme: Theme, most = Infinity): string {
  const [width, height] = [picture.width, picture.height].map((size) => Math.ceil(size) + 2 * MARGIN);
  const scale = Math.min(1, most / width);
  const elements = `<rect width="${width}" height="${height}" rx="6" fill="${INK.paper}"/>` +
    `<g transform="translate(${MARGIN},${MARGIN})" fill="${INK.text}">${picture.body}</g>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" class="sluice" role="img" width="${Math.round(width * scale)}" ` +
    `height="${Math.round(height * scale)}" viewBox="0 0 ${width} ${height}" font-family="${FONT}" font-size="12">` +
    `<title>${escapeMarkup(shorten(title, 200))}</title>${applyTheme(elements, theme)}</svg>\n`;
}
