/** Several models or results, shown as one. */
import { UsageError } from "../../base/errors.ts";
import { nameSupply } from "../../base/names.ts";
import { listOf, show } from "../../base/text.ts";
import { type Figure, figure } from "../figure.ts";
import { row, staircaseFigure, type StaircaseSpec, tableFigure } from "../figures.ts";
import { captioned, headed, onOneTimeAxis } from "../layout.ts";
import type { Presentation, Row } from "../presentation.ts";

/** One of the things shown, with the user's name for it if there is one. */
export interface Part {
  readonly label: string | undefined;
  readonly presentation: Presentation;
}

/** The figure of a presentation, or else its rows as one. */
export function figureOf(presentation: Presentation, title = presentation.finding): Figure {
  return presentation.figure?.() ?? tableFigure({ title, rows: presentation.rows() });
}

/** The rows of all parts, after a column that says whose they are. */
function rowsOf(parts: readonly Part[], labels: readonly string[], wish: string): Row[] {
  const tables = parts.map(({ presentation }) => presentation.rows());
  const key = nameSupply(tables.flatMap((rows) => Object.keys(rows[0] ?? {})))(wish);
  return tables.flatMap((rows, p) => rows.map((own) => ({ [key]: labels[p], ...own })));
}

function staircaseOf({ label, presentation }: Part, position: number): StaircaseSpec {
  const staircase = presentation.figure?.().staircase;
  if (staircase) return staircase;
  throw new UsageError(
    `overlay(): ${label === undefined ? `argument ${position + 1}` : show(label)} has no front to draw. ` +
      `It says: ${presentation.finding} Give results such as bufferFront(), or use sideBySide().`,
  );
}

/** The staircases of all parts on one pair of axes. */
export function presentOverlay(parts: readonly Part[]): Presentation {
  const specs = parts.map(staircaseOf);
  const [{ x, y }] = specs;
  const other = specs.find((spec) => spec.x.title !== x.title || spec.y.title !== y.title);
  if (other) {
    throw new UsageError(
      `overlay(): the fronts must have the same axes, but one has ${show(y.title)} against ${show(x.title)} and ` +
        `another ${show(other.y.title)} against ${show(other.x.title)}. Use the same units, or sideBySide().`,
    );
  }
  const distinct = nameSupply();
  const labels = parts.map(({ label }, p) => distinct(label ?? (specs[p].fronts[0]?.name || `front ${p + 1}`)));
  const fronts = specs.flatMap(({ fronts }, p) =>
    fronts.map((front) => ({ ...front, name: fronts.length > 1 ? `${labels[p]}: ${front.name}` : labels[p] }))
  );
  const bounds = specs.flatMap(({ guides = [] }, p) => guides.map((guide) => ({ guide, owner: labels[p] })));
  const guides = [...Map.groupBy(bounds, ({ guide }) => `${guide.x} ${guide.y}`).values()].map((same) => {
    const owners = same.length < parts.length ? `${listOf(same.map(({ owner }) => owner), 2)}: ` : "";
    return { ...same[0].guide, label: owners + same[0].guide.label };
  });
  const [up, along] = [y, x].map(({ title }) => title.replace(/ \([^()]*\)$/, ""));
  const title = `${up} against ${along.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}`;
  return {
    finding: `The ${fronts.length === 1 ? "front" : "fronts"} of ${listOf(labels)}.`,
    notes: parts.map(({ presentation }, p) => `${labels[p]}: ${presentation.finding}`),
    figure: () => staircaseFigure({ title, x, y, fronts, guides }),
    rows: () => rowsOf(parts, labels, "front"),
  };
}

/** The figures of all parts beside each other, each under its label and finding. */
export function presentSideBySide(parts: readonly Part[]): Presentation {
  const labels = parts.map(({ label }, p) => label ?? String(p + 1));
  const finding = parts.map(({ label, presentation }) => (label ? `${label}: ` : "") + presentation.finding).join(" ");
  const panels = (): Figure[] =>
    onOneTimeAxis(parts.map(({ presentation }) => figureOf(presentation, ""))).map((own, p) => {
      const { label, presentation } = parts[p];
      const panel = own.title === presentation.finding ? own : captioned(own, presentation.finding);
      return label === undefined ? panel : headed(panel, label);
    });
  return {
    finding,
    notes: [
      ...new Set(
        parts.flatMap(({ presentation }) => presentation.notes?.filter((note) => note.startsWith("Warning")) ?? []),
      ),
    ],
    figure: () => figure({ title: finding, draw: (width) => row(panels()).draw(width) }),
    rows: () => rowsOf(parts, labels, "part"),
  };
}
