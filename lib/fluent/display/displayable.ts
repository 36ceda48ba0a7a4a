/** The base of everything that shows itself. */
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { toCsv } from "../../io/csv.ts";
import { filePath, writeFile } from "../../io/files.ts";
import { toPlainJson } from "../../io/plain_json.ts";
import { onProgress } from "../../math/budget.ts";
import type { SvgOptions } from "../../view/figure.ts";
import { toPage } from "../../view/html.ts";
import { DISPLAY, type MimeBundle, toBundle } from "../../view/jupyter.ts";
import { figureOf } from "../../view/present/combined.ts";
import type { Presentation, Row } from "../../view/presentation.ts";
import { showProgress } from "../../view/progress.ts";
import { toText } from "../../view/text.ts";

onProgress(showProgress);

/** What makes the text of a file, by its extension in lower case and without the dot. */
export type Formats = Readonly<Record<string, (options: SvgOptions, file: string) => string | Promise<string>>>;

const svgChecks = { theme: check.oneOf(["light", "dark", "auto"]), width: check.whole(240, 10_000) };

let reveal: (value: Displayable) => Presentation;

/** A value that draws itself in a notebook and prints readably in a terminal. */
export abstract class Displayable {
  static {
    reveal = (value) => value.present();
  }

  /** What there is to show. */
  protected abstract present(): Presentation;

  /** The files that {@link Displayable.save} can write. */
  protected formats(): Formats {
    return {
      svg: (options) => this.svg(options),
      html: () => toPage(this.present()),
      csv: () => toCsv(this.rows()),
      json: () => `${JSON.stringify("toJSON" in this ? this : toPlainJson(this.rows()), null, 2)}\n`,
    };
  }

  /** The data behind the figure, for your own plots. */
  rows(): Row[] {
    return this.present().rows();
  }

  /**
   * The figure as a standalone SVG document. The same value always gives the same text.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const svg = await graph("lone").actor("a", { time: 2 }).svg({ theme: "dark" });
   * console.assert(svg.startsWith("<svg"));
   * ```
   */
  svg(options?: SvgOptions): Promise<string> {
    const checked = check.options(options, "svg()", svgChecks);
    return figureOf(this.present()).svg(checked);
  }

  /**
   * Writes the file that the extension asks for: the figure as `.svg`, a page as `.html`, the rows as `.csv`, or the
   * data as `.json`. A failure leaves an existing file as it was. `options` are those of {@link Displayable.svg}.
   *
   * Only `.svg` and `.html` need `await`; the others are written, or have thrown, when the call returns.
   */
  save(path: string | URL, options?: SvgOptions): Promise<void> {
    const file = filePath(path, "save(): the path");
    const formats = this.formats();
    const extension = /\.([^./\\]+)$/.exec(file)?.[1].toLowerCase() ?? "";
    if (!Object.hasOwn(formats, extension)) {
      const known = listOf(Object.keys(formats).map((key) => `.${key}`), 16, "or");
      throw new UsageError(`save(): cannot tell a format from ${show(file)}. End the name with ${known}.`);
    }
    const checked = check.options(options, "save()", svgChecks);
    if (extension !== "svg" && Object.keys(checked).length > 0) {
      throw new UsageError(`save(): theme and width apply to .svg files only. Leave them out for ${show(file)}.`);
    }
    const content = formats[extension](checked, file);
    if (typeof content !== "string") return content.then((text) => writeFile(file, text));
    writeFile(file, content);
    return Promise.resolve();
  }

  /** The finding and its details as plain text. */
  toString(): string {
    return toText(this.present());
  }

  /** Prints as {@link Displayable.toString}. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toString();
  }

  /** The output of a notebook cell whose value this is. */
  [DISPLAY](): Promise<MimeBundle> {
    return toBundle(this.present());
  }
}

/** What a model or result has to show, for views that combine several. */
export function presentationOf(value: Displayable): Presentation {
  return reveal(value);
}

/** Accepts a model or a result. */
export const aDisplayable: check.Check<Displayable> = (value, where) =>
  value instanceof Displayable
    ? value
    : check.reject(value, where, "a model or a result", "Show rows with table() or chart().");
