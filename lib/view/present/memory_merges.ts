/** How buffer merging shows itself: byte rulers joined by ribbons, and the merged buffer after each round. */
import type { DecidedMatch } from "../../analysis/memory/fold.ts";
import type { MergesData } from "../../analysis/memory/merges.ts";
import type { MemoryObject } from "../../analysis/memory/objects.ts";
import { taskGraph } from "../../analysis/memory/precedence.ts";
import type { MemoryProblem } from "../../analysis/memory/problem.ts";
import { plural } from "../../base/text.ts";
import { topologicalOrder, weakComponents } from "../../math/digraph.ts";
import { largest, sum } from "../../math/integer.ts";
import { hatch, hatchPattern, type LegendEntry, px, showing, text } from "../draw/frame.ts";
import { column, type Figure, rectanglesFigure, svgFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { INK, SOLID, toneAt } from "../theme.ts";
import { fit, formatNumber, printable, textWidth } from "../words.ts";
import { bytesInWords, percent, presentDeadlock } from "./memory.ts";

const MOST = { components: 4, levels: 8, perLevel: 12, parts: 24, rounds: 4 };
const [RULER, RIBBON, GAP] = [22, 36, 10];

/** A buffer with the virtual bytes that matches add at either end. */
interface Ruler {
  readonly object: number;
  low: number;
  high: number;
  level: number;
}

/** The matches by connected component, the heaviest first. */
function componentsOf(count: number, matches: readonly DecidedMatch[]): DecidedMatch[][] {
  const { component } = weakComponents({
    nodes: count,
    from: matches.map((m) => m.source),
    to: matches.map((m) => m.target),
  });
  return [...Map.groupBy(matches, ({ source }) => component[source]).values()]
    .map((own) => ({ own, weight: sum(own.map(({ length }) => length)) }))
    .sort((a, b) => b.weight - a.weight).map(({ own }) => own);
}

/** The buffers of a component in rows, each below those that are matched into it. */
function rowsOf(objects: readonly MemoryObject[], matches: readonly DecidedMatch[]): Ruler[][] {
  const rulers = new Map<number, Ruler>();
  const widen = (object: number, start: number, length: number) => {
    const ruler = rulers.get(object) ?? { object, low: 0, high: objects[object].size, level: 0 };
    rulers.set(object, { ...ruler, low: Math.min(ruler.low, start), high: Math.max(ruler.high, start + length) });
  };
  for (const m of matches) widen(m.source, m.sourceStart, m.length), widen(m.target, m.targetStart, m.length);
  const forward = matches.filter(({ target }) => objects[target].kind !== "head");
  const outgoing = Map.groupBy(forward, ({ source }) => source);
  const graph = { nodes: objects.length, from: forward.map((m) => m.source), to: forward.map((m) => m.target) };
  for (const source of topologicalOrder(graph) ?? []) {
    for (const { target } of outgoing.get(source) ?? []) {
      rulers.get(target)!.level = Math.max(rulers.get(target)!.level, rulers.get(source)!.level + 1);
    }
  }
  // A first buffer goes just above its nearest target, so that its ribbons pass under no other.
  for (const [source, own] of outgoing) {
    const ruler = rulers.get(source)!;
    if (ruler.level === 0) ruler.level = -largest(own.map(({ target }) => -rulers.get(target)!.level)) - 1;
  }
  return [...Map.groupBy(rulers.values(), ({ level }) => level)].sort((a, b) => a[0] - b[0])
    .slice(0, MOST.levels).map(([, row]) => row.slice(0, MOST.perLevel));
}

function colorOf({ round }: DecidedMatch): string {
  return round ? SOLID[toneAt(Math.min(round, MOST.rounds) - 1)] : SOLID.red;
}

function drawComponent(
  objects: readonly MemoryObject[],
  matches: readonly DecidedMatch[],
  rows: Ruler[][],
  top: number,
  width: number,
) {
  const extent = (row: readonly Ruler[]) => sum(row.map(({ low, high }) => high - low));
  const scale = Math.min(...rows.map((row) => (width - 2 - GAP * (row.length - 1)) / extent(row)));
  const [origins, shapes] = [new Map<number, { x: number; y: number }>(), [] as string[]];
  const box = (x: number, y: number, bytes: number, fill: string) =>
    `<rect x="${px(x)}" y="${y}" width="${px(bytes * scale)}" height="${RULER}" fill="${fill}" stroke="${INK.line}"/>`;
  rows.forEach((row, level) => {
    let left = (width - extent(row) * scale - GAP * (row.length - 1)) / 2;
    for (const { object, low, high } of row) {
      const [{ name, size }, x, y] = [objects[object], left - low * scale, top + level * (RULER + RIBBON)];
      const [room, amount] = [size * scale - 6, ` (${formatNumber(size)})`];
      const label = room < 24
        ? ""
        : room < 44 + textWidth(amount, 10)
        ? amount.slice(2, -1)
        : fit(printable(name), room - textWidth(amount, 10), 10) + amount;
      origins.set(object, { x, y });
      if (high - low > size) shapes.push(box(left, y, high - low, hatch(INK.line)));
      shapes.push(box(x, y, size, INK.shade));
      shapes.push(
        text(
          x + size * scale / 2,
          y + 15,
          fit(label, room, 10),
          `font-size="10" text-anchor="middle" fill="${INK.text}"`,
        ),
      );
      left += (high - low) * scale + GAP;
    }
  });
  const ribbons = matches.flatMap((match) => {
    const [from, to] = [origins.get(match.source), origins.get(match.target)];
    if (!from || !to || to.y <= from.y) return [];
    const [a, b, span] = [from.x + match.sourceStart * scale, to.x + match.targetStart * scale, match.length * scale];
    const points = [[a, from.y + RULER], [a + span, from.y + RULER], [b + span, to.y], [b, to.y]];
    const paint = `fill="${colorOf(match)}" fill-opacity="0.45" stroke="${colorOf(match)}"`;
    return `<polygon points="${points.map((point) => point.map(px)).join(" ")}" ${paint}${
      match.round ? "" : ' stroke-dasharray="4 3"'
    }/>`;
  });
  return ribbons.join("") + shapes.join("");
}

function matchDiagram(name: string, objects: readonly MemoryObject[], matches: readonly DecidedMatch[]): Figure {
  const shown = componentsOf(objects.length, matches).slice(0, MOST.components).map((own) => ({
    own,
    rows: rowsOf(objects, own),
  }));
  const rulers = shown.flatMap(({ rows }) => rows.flat());
  const label = ({ round }: DecidedMatch) =>
    !round ? "refused" : round < MOST.rounds ? `applied in round ${round}` : `applied from round ${MOST.rounds} on`;
  const kinds = new Map(shown.flatMap(({ own }) => own).map((match) => [label(match), colorOf(match)]));
  const legend: LegendEntry[] = [...kinds].sort((a, b) =>
    Number(/from/.test(a[0])) - Number(/from/.test(b[0])) || a[0].localeCompare(b[0])
  )
    .map(([label, color]) => ({ label, color }));
  if (rulers.some(({ object, low, high }) => high - low > objects[object].size)) {
    legend.push({ label: "virtual bytes", color: INK.line, shape: "hatched" });
  }
  const omitted = showing(
    rulers.length,
    new Set(matches.flatMap(({ source, target }) => [source, target])).size,
    "matched buffers",
  );
  const note =
    "A ribbon joins input bytes (above) to output bytes (below). Sizes are in bytes; each group has its own scale.";
  return svgFigure({ title: `Matches of ${name}`, legend, note, omitted }, (width) => {
    let [top, body] = [4, hatchPattern(INK.line)];
    for (const { own, rows } of shown) {
      body += drawComponent(objects, own, rows, top, width);
      top += rows.length * (RULER + RIBBON) - 8;
    }
    return { width, height: top - RIBBON + 14, body };
  });
}

/** The largest merged buffer, with a row per part. */
function mergedFigure({ dag, dag: { objects }, blocks }: MemoryProblem): Figure[] {
  const merged = blocks.filter(({ members }) => members.length > 1), most = largest(merged.map(({ size }) => size));
  const block = merged.find(({ size }) => size === most);
  if (!block) return [];
  const rank = new Int32Array(dag.tasks.length);
  topologicalOrder(taskGraph(dag))!.forEach((task, position) => rank[task] = position);
  const birth = ({ object }: { object: number }) => rank[objects[object].producer] ?? -1;
  const parts = block.members.toSorted((a, b) => birth(a) - birth(b)).slice(0, MOST.parts);
  return [rectanglesFigure({
    title: `The largest merged buffer: ${bytesInWords(block.size)}`,
    note: showing(parts.length, block.members.length, "parts")[0],
    x: { title: "Offset (bytes)", domain: [0, block.size] },
    height: 20 * parts.length,
    rectangles: parts.map(({ object, start, size, offset }, row) => {
      const { name, size: whole } = objects[object];
      const label = size === whole ? name : `${name} [${start}, ${start + size})`;
      return { x1: offset, x2: offset + size, y1: -row - 1, y2: -row, label };
    }),
  })];
}

/** What merging saves, and what became of each match. */
export function presentMerges(name: string, data: MergesData, problem: MemoryProblem | undefined): Presentation {
  const { before, after, matches, discarded } = data;
  if (!problem?.folding || before === null || after === null) return presentDeadlock(name);
  const rows = () => matches.map((match) => ({ ...match }));
  const unread = discarded.length > 0 ? [`Discarded, and free to overlap: ${plural(discarded.length, "buffer")}.`] : [];
  if (matches.length === 0) {
    return { finding: `No script or special actor of ${name} offers a match.`, notes: unread, rows };
  }
  const refusals = Map.groupBy(matches.filter(({ refusal }) => refusal), ({ refusal }) => refusal);
  const applied = matches.filter(({ round }) => round).length;
  const effect = after < before
    ? `shrinks the objects of ${name} from ${formatNumber(before)} to ${bytesInWords(after)}, by ${
      percent(1 - after / before)
    }`
    : `leaves the objects of ${name} at ${bytesInWords(after)}`;
  const refused = [...refusals].map(([reason, own]) => `${own.length} (${reason})`).join(", ");
  const { dag, folding } = problem;
  return {
    finding: `Applying ${applied} of ${plural(matches.length, "match", "matches")} ${effect}.`,
    notes: [...refused ? [`Refused: ${refused}.`] : [], ...unread],
    figure: () => column([matchDiagram(name, dag.objects, folding.matches), ...mergedFigure(problem)]),
    rows,
  };
}
