/** A derivation as data, and its forms in Markdown, LaTeX and plain text. */
import type { Rational } from "../../math/rational.ts";
import { printable, shorten } from "../words.ts";

/** Our own words, a user's name, or a formula. A name reaches a formula only through {@link Symbols}. */
export type Piece = string | { readonly name: string } | { readonly tex: string };

/** A sentence or a table cell. */
export type Line = readonly Piece[];

/** A paragraph, a displayed formula or a table. */
export type Block = Line | { readonly formula: string } | { readonly head: readonly string[]; readonly rows: Line[][] };

/** One step of a derivation. */
export interface Step {
  readonly title: string;
  readonly blocks: readonly Block[];
}

/** How an answer follows from a graph. */
export interface Derivation {
  readonly title: Line;
  readonly steps: readonly Step[];
  readonly conclusion: Line;
}

type Value = Piece | Line | number | bigint | Rational;

/** The most rows of a table, and entries of a list. */
export const MOST_ROWS = 12;

/** A line from a template, whose values are pieces, lines or numbers. */
export function say(words: TemplateStringsArray, ...values: Value[]): Line {
  return words.flatMap((text, i) => [text.replace(/\s*\n\s*/g, " "), ...i < values.length ? lineOf(values[i]) : []]);
}

function lineOf(value: Value): Line {
  if (Array.isArray(value)) return value;
  return [typeof value === "object" && !("num" in value) ? value as Piece : String(value)];
}

/** A formula from a template, in which fractions are typeset. */
export function tex(parts: TemplateStringsArray, ...values: (string | number | bigint | Rational)[]): { tex: string } {
  const typeset = (value: typeof values[number]) =>
    typeof value === "object" && value.den !== 1n ? `\\frac{${value.num}}{${value.den}}` : String(value);
  return { tex: String.raw(parts, ...values.map(typeset)) };
}

/** A formula on a line of its own. */
export function displayed({ tex }: { tex: string }): Block {
  return { formula: tex };
}

/** A user's name in prose. */
export function named(name: string): Piece {
  return { name };
}

/** The first items with commas between them, and how many more there are. */
export function listed<T>(items: readonly T[], write: (item: T, position: number) => Value): Line {
  const shown = items.slice(0, MOST_ROWS).flatMap((item, i) => [i > 0 ? ", " : "", ...lineOf(write(item, i))]);
  return items.length > MOST_ROWS ? [...shown, ` and ${items.length - MOST_ROWS} more`] : shown;
}

/** A table of the first items, and how many are left out. Only the rows shown are computed. */
export function table<T>(head: string[], items: readonly T[], row: (item: T, position: number) => Value[]): Block[] {
  if (items.length === 0) return [];
  const rows = items.slice(0, MOST_ROWS).map((item, i) => row(item, i).map(lineOf));
  const rest = items.length > MOST_ROWS ? [say`The table shows the first ${MOST_ROWS} of ${items.length} rows.`] : [];
  return [{ head, rows }, ...rest];
}

/** Names as subscripts. MathJax and LaTeX share no way to escape text, so an unusual name gets a number. */
export class Symbols {
  readonly #numbers = new Map<string, number>();

  /** The symbol `letter` for the actor `name`. */
  of(letter: string, name: string): string {
    if (/^[A-Za-z0-9]\w{0,19}$/.test(name)) return `${letter}_{\\mathrm{${name.replaceAll("_", "\\_")}}}`;
    if (!this.#numbers.has(name)) this.#numbers.set(name, this.#numbers.size + 1);
    return `${letter}_{\\#${this.#numbers.get(name)}}`;
  }

  /** What the numbers given so far stand for. */
  legend(): Block[] {
    const entries = [...this.#numbers].flatMap(([name, n], i) =>
      say`${i > 0 ? ", " : ""}${tex`\#${n}`} is ${named(name)}`
    );
    return entries.length > 0 ? [say`In the formulas, ${entries}.`] : [];
  }
}

/** How one output format writes each part. */
export interface Notation {
  readonly name: (text: string) => string;
  readonly math: (tex: string) => string;
  readonly formula: (tex: string) => string;
  readonly title: (text: string) => string;
  readonly heading: (text: string) => string;
  readonly table: (rows: string[][]) => string;
}

function markdownName(name: string): string {
  if (/^[\w>:/.-]+$/.test(name)) return `\`${name}\``;
  // MathJax reads the finished page, where only an element of its own keeps a dollar sign from pairing up.
  const escape = (sign: string) =>
    "$\\".includes(sign) ? `<span>&#${sign.charCodeAt(0)};</span>` : `&#${sign.charCodeAt(0)};`;
  return `<code>${name.replace(/[!-/:-@[-`{-~]/g, escape)}</code>`;
}

/** Markdown with formulas between dollar signs. */
export const MARKDOWN: Notation = {
  name: markdownName,
  math: (tex) => `$${tex}$`,
  formula: (tex) => `$$${tex}$$`,
  title: (text) => `#### ${text}`,
  heading: (text) => `**${text}**`,
  table: ([head, ...rows]) => [head, head.map(() => ":--"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n"),
};

// A typewriter font has every ASCII sign at its own code, and the braces prevent ligatures.
const latexName = (name: string) => name.replace(/[\\{}$&#^_%~<>|"`-]/g, (sign) => `{\\char${sign.charCodeAt(0)}}`);

/** LaTeX with `amsmath`. */
export const LATEX: Notation = {
  name: (name) => `\\texttt{${latexName(name)}}`,
  math: (tex) => `$${tex}$`,
  formula: (tex) => `\\[ ${tex} \\]`,
  title: (text) => `\\subsection*{${text}}`,
  heading: (text) => `\\subsubsection*{${text}}`,
  table: (rows) => {
    const [head, ...body] = rows.map((row) => `${row.join(" & ")} \\\\`);
    const begin = `\\begin{center}\\small\\renewcommand{\\arraystretch}{1.3}\\begin{tabular}{${
      "l".repeat(rows[0].length)
    }}`;
    return [begin, `${head} \\hline`, ...body, "\\end{tabular}\\end{center}"].join("\n");
  },
};

const SIGNS: Readonly<Record<string, string>> = {
  cdot: "×",
  times: "×",
  ge: "≥",
  le: "≤",
  ne: "≠",
  lambda: "λ",
  bmod: "mod",
};

function plainMath(tex: string): string {
  return tex.replace(/_\{(?:\\mathrm\{(.*?)\}|(\\#\d+))\}/g, "($1$2)").replace(/\\frac\{(\d+)\}\{(\d+)\}/g, "$1/$2")
    .replace(/\\([a-z]+|.)/g, (_, word) => SIGNS[word] ?? word);
}

/** Text for a terminal. */
export const PLAIN: Notation = {
  name: (name) => name,
  math: plainMath,
  formula: (tex) => `    ${plainMath(tex)}`,
  title: (text) => text,
  heading: (text) => text,
  table: (rows) => {
    const widths = rows[0].map((_, c) => Math.max(...rows.map((row) => row[c].length)));
    return rows.map((row) => `    ${row.map((cell, c) => cell.padEnd(widths[c])).join("   ")}`.trimEnd()).join("\n");
  },
};

/** One line in a notation. */
export function writeLine(line: Line, notation: Notation): string {
  return line.map((piece) => {
    if (typeof piece === "string") return piece;
    return "tex" in piece ? notation.math(piece.tex) : notation.name(printable(shorten(piece.name, 60)));
  }).join("");
}

/** The whole derivation in a notation. */
export function write({ title, steps, conclusion }: Derivation, notation: Notation): string {
  const block = (block: Block): string => {
    if ("formula" in block) return notation.formula(block.formula);
    if (!("head" in block)) return writeLine(block, notation);
    return notation.table([[...block.head], ...block.rows.map((row) => row.map((cell) => writeLine(cell, notation)))]);
  };
  const parts = steps.flatMap((
    step,
    i,
  ) => [notation.heading(`Step ${i + 1}. ${step.title}`), ...step.blocks.map(block)]);
  return `${[notation.title(block(title)), ...parts, notation.heading("Result"), block(conclusion)].join("\n\n")}\n`;
}

/** A document that LaTeX compiles as it is. */
export function latexDocument(body: string): string {
  return "\\documentclass{article}\n\\usepackage{amsmath}\n\\usepackage[margin=2cm]{geometry}\n" +
    `\\setlength{\\parindent}{0pt}\n\\begin{document}\n${body}\\end{document}\n`;
}
