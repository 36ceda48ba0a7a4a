/** How scenario expressions and their compaction show themselves. */
import type { CompactionData } from "../../analysis/scenarios/compaction.ts";
import { plural } from "../../base/text.ts";
import { factsOf, formatPattern, operandsOf } from "../../model/pattern.ts";
import type { Pattern } from "../../model/scenarios.ts";
import { figure } from "../figure.ts";
import { type Figure, type NetworkEdge, networkFigure, type NetworkNode } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { escapeMarkup, shorten } from "../words.ts";

const MOST_NODES = 120;

function labelOf(pattern: Pattern): string {
  if (pattern.kind === "power") return `${pattern.count} times`;
  if (pattern.kind === "scenario") return pattern.name;
  if (operandsOf(pattern).length === 0) return "nothing";
  return { sequence: "in sequence", choice: "one of", star: "any number of times", omega: "for ever" }[pattern.kind];
}

/** Whether the expression reads best on one line. */
function isShort(pattern: Pattern): boolean {
  return operandsOf(pattern).length === 0 || ("body" in pattern && pattern.body.kind === "scenario");
}

function treeHtml(whole: Pattern): string {
  let room = MOST_NODES;
  const html = (pattern: Pattern): string => {
    const text = `<code>${escapeMarkup(shorten(formatPattern(pattern), 90))}</code>`;
    const operands = operandsOf(pattern);
    if (isShort(pattern) || (room -= operands.length) < 0) return `<div>${text}</div>`;
    return `<details open><summary>${labelOf(pattern)}: ${text}</summary>` +
      `<div style="margin-left:1.6em">${operands.map(html).join("")}</div></details>`;
  };
  return html(whole);
}

/** The syntax tree, whose branches fold on a web page. */
export function patternFigure(title: string, whole: Pattern): Figure {
  const [nodes, edges]: [NetworkNode[], NetworkEdge[]] = [[], []];
  const add = (pattern: Pattern): string => {
    const [id, operands] = [String(nodes.length), operandsOf(pattern)];
    const leaf = isShort(pattern) || nodes.length + operands.length > MOST_NODES;
    nodes.push({ id, label: leaf ? formatPattern(pattern) : labelOf(pattern), group: leaf ? "scenarios" : "operator" });
    if (leaf) return id;
    operands.forEach((operand, i) => {
      edges.push({ from: id, to: add(operand), label: pattern.kind === "sequence" ? String(i + 1) : undefined });
    });
    return id;
  };
  add(whole);
  const { draw } = networkFigure({ title, nodes, edges, layout: "down" });
  return figure({ title, draw, html: () => treeHtml(whole) });
}

/** An expression on its own. */
export function presentPattern(pattern: Pattern): Presentation {
  return {
    finding: formatPattern(pattern),
    figure: () => patternFigure("Scenario expression", pattern),
    rows: () => [],
  };
}

/** The short expression, and what each of its parts stands for. */
export function presentCompaction(name: string, whole: Pattern, { expression, parts }: CompactionData): Presentation {
  return {
    finding: `The expression of ${name} compacts from ${plural(factsOf(whole).terms, "term")} to ${
      shorten(expression, 200)
    }.`,
    rows: () => parts.map(({ name, expression, reward }) => ({ part: name, "stands for": expression, reward })),
  };
}
