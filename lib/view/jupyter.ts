/** Presentations as the output of a notebook cell. */
import { LibraryError } from "./draw/libraries.ts";
import { withFinding } from "./draw/vega.ts";
import { toHtml } from "./html.ts";
import type { Presentation } from "./presentation.ts";
import { sentencesOf, toText } from "./text.ts";
import { WIDTH } from "./theme.ts";

/** One output in several forms, by media type. A viewer shows the best that it knows. */
export type MimeBundle = Record<string, unknown>;

/** The key of the method that the Deno kernel calls on the value of a cell. */
export const DISPLAY: unique symbol = Symbol.for("Jupyter.display");

const VEGA_LITE = "application/vnd.vegalite.v5+json";

async function richBundle(presentation: Presentation): Promise<MimeBundle> {
  const figure = presentation.figure?.();
  const [finding, ...notes] = sentencesOf(presentation);
  const plain = { "text/plain": figure ? [finding, ...notes].join("\n") : toText(presentation) };
  const html = await toHtml({ ...presentation, figure: figure && (() => figure) });
  if (!figure?.vegaLite) return { ...plain, "text/html": html };
  const wordless = finding === figure.title && notes.length === 0;
  const bare = await figure.vegaLite();
  const chart = wordless ? bare : withFinding(bare, finding, notes, WIDTH);
  // JupyterLab prefers HTML to Vega-Lite, and Vega-Lite to Markdown. An untrusted notebook refuses Vega-Lite and SVG,
  // so the static form is the same HTML, sent as Markdown.
  return {
    ...plain,
    [VEGA_LITE]: chart,
    "text/markdown": html.replace(/[$\\`]/g, (sign) => `&#${sign.charCodeAt(0)};`),
  };
}

/** The forms of a presentation. If a drawing library cannot load, the rows are shown with the remedy. */
export async function toBundle(presentation: Presentation): Promise<MimeBundle> {
  try {
    return await richBundle(presentation);
  } catch (error) {
    if (!(error instanceof LibraryError)) throw error;
    return richBundle({ ...presentation, figure: undefined, notes: [error.message, ...presentation.notes ?? []] });
  }
}
