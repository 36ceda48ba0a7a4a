/** How a max-plus matrix shows itself. */
import type { NamedMatrix } from "../../analysis/scenarios/timed.ts";
import { listOf } from "../../base/text.ts";
import { entryOf } from "../../math/max_plus.ts";
import { type Eigen, eigenvalue, precedenceGraph } from "../../math/max_plus_eigen.ts";
import { nameSupply } from "../../base/names.ts";
import { matrixFigure, networkFigure } from "../figures.ts";
import type { Presentation, Row } from "../presentation.ts";

const NO_DELAY = "−∞";
/** Showing a larger matrix does not wait for its eigenvalue. */
const MOST_SOLVED = 200;

/** Whether the rows and the columns stand for the same things, so that a cycle has a meaning. */
function closes({ rowNames, columnNames }: NamedMatrix): boolean {
  return rowNames.length === columnNames.length && rowNames.every((name, i) => name === columnNames[i]);
}

/** Tells whether the critical cycle leads from a column to a row. */
function onCycle(eigen: Eigen | null): (row: number, column: number) => boolean {
  const next = new Map(eigen?.cycle.map((node, i, cycle) => [node, cycle[(i + 1) % cycle.length]]));
  return (row, column) => next.get(column) === row;
}

function rowsOf({ matrix, rowNames, columnNames }: NamedMatrix): Row[] {
  const heading = nameSupply(columnNames)("to");
  return rowNames.map((name, i) =>
    Object.fromEntries([[heading, name], ...columnNames.map((from, j) => [from, entryOf(matrix, i, j) ?? NO_DELAY])])
  );
}

/** The matrix as a table, with the entries of its critical cycle stressed. */
export function presentMatrix(named: NamedMatrix): Presentation {
  const { name, matrix, rowNames, columnNames } = named;
  const eigen = closes(named) && matrix.rows <= MOST_SOLVED ? eigenvalue(matrix) : null;
  const cycle = eigen && listOf(eigen.cycle.map((node) => rowNames[node]));
  return {
    finding: `${name} is a ${matrix.rows} × ${matrix.columns} max-plus matrix` +
      (eigen ? ` with eigenvalue ${eigen.value}, set by the cycle through ${cycle}.` : "."),
    figure: () =>
      matrixFigure({
        title: "Delay from each column to each row",
        rows: rowNames,
        columns: columnNames,
        cell: (i, j) => entryOf(matrix, i, j) ?? NO_DELAY,
        marked: onCycle(eigen),
      }),
    rows: () => rowsOf(named),
  };
}

/** A square matrix as its precedence graph. */
export function presentPrecedences(named: NamedMatrix): Presentation {
  const { name, matrix, rowNames } = named;
  const eigen = eigenvalue(matrix);
  const { from, to } = precedenceGraph(matrix);
  const critical = onCycle(eigen);
  const edges = Array.from(from, (j, e) => ({
    from: rowNames[j],
    to: rowNames[to[e]],
    label: String(entryOf(matrix, to[e], j)),
    marked: critical(to[e], j),
  }));
  return {
    finding: eigen ? `The largest cycle mean of ${name} is ${eigen.value}.` : `${name} has no cycle.`,
    figure: () =>
      networkFigure({
        title: `Precedence graph of ${name}`,
        nodes: rowNames.map((id, i) => ({ id, shape: "circle", marked: eigen?.cycle.includes(i) })),
        edges,
        markLabel: "critical cycle",
      }),
    rows: () => edges.map(({ from, to, label, marked }) => ({ from, to, delay: label, critical: marked })),
  };
}
