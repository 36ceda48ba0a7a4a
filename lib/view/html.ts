/** Presentations as HTML. */
import { htmlText, tableGrid, tableHtml } from "./draw/table.ts";
import type { Figure } from "./figure.ts";
import type { Presentation } from "./presentation.ts";
import { sentencesOf } from "./text.ts";
import { escapeMarkup, shorten } from "./words.ts";

/** An untrusted notebook strips inline SVG, but shows an image with its data in the address. */
async function figureHtml(figure: Figure): Promise<string> {
  if (figure.html) return figure.html();
  const data = new TextEncoder().encode(await figure.svg()).toBase64();
  return `<img alt="${escapeMarkup(shorten(figure.title, 200))}" style="max-width:100%;height:auto" ` +
    `src="data:image/svg+xml;base64,${data}">`;
}

/** The finding and its notes above the figure, or above the rows if there is none. */
export async function toHtml(presentation: Presentation): Promise<string> {
  const [finding, ...notes] = sentencesOf(presentation).map(htmlText);
  const figure = presentation.figure?.();
  const lines = [
    figure?.title === presentation.finding ? "" : finding,
    ...notes.map((note) => `<span style="opacity:0.75">${note}</span>`),
  ];
  const words = lines.filter(Boolean).join("<br>");
  const table = !figure || presentation.showRows ? tableHtml(tableGrid({ title: "", rows: presentation.rows() })) : "";
  return `<div>${words && `<p style="margin-bottom:6px">${words}</p>`}${
    figure ? await figureHtml(figure) : ""
  }${table}</div>`;
}

const PAGE_STYLE = ":root{color-scheme:light dark}body{font:14px/1.5 Helvetica,Arial,sans-serif;margin:2em}" +
  "table{border-collapse:collapse;margin-top:1em}td,th{padding:3px 10px}th{border-bottom:1px solid #888}" +
  "tbody tr:nth-child(even){background:#8882}";

/** A page that needs no other file, with the figure and the rows. */
export async function toPage(presentation: Presentation): Promise<string> {
  const body = await toHtml({ ...presentation, showRows: !presentation.figure?.().html });
  return `<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">` +
    `<title>${escapeMarkup(shorten(presentation.finding, 200))}</title><style>${PAGE_STYLE}</style></head>` +
    `<body>${body}</body></html>\n`;
}
