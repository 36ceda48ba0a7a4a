/** Buffer maps: steps across, addresses upwards, and a bar for each token. */
import type { TokenCell } from "../../analysis/memory/contiguous/script.ts";
import type { GraphModel } from "../../model/graph.ts";
import { legendOf } from "../draw/frame.ts";
import { axisTitle, type Marks, type PlotLibrary } from "../draw/plot.ts";
import { type Figure, plotFigure, rectanglesFigure } from "../figures.ts";
import { channelPalette } from "../palette.ts";
import { assignTones, INK, SOLID } from "../theme.ts";
import { fit, printable, textWidth } from "../words.ts";

/** What a buffer map shows. */
export interface BufferMap {
  readonly title: string;
  /** The title of the vertical axis. */
  readonly rowTitle: string;
  readonly depth: number;
  /** What happens in each step. */
  readonly steps: readonly string[];
  readonly cells: readonly TokenCell[];
  /** The direction of each access to several tokens, at its middle. */
  readonly arrows?: readonly { readonly step: number; readonly address: number; readonly descending: boolean }[];
}

/** The largest grid that has room for words. */
const [MOST_STEPS, MOST_ROWS] = [32, 32];
const MARGIN = { marginLeft: 46, marginRight: 6, marginTop: 24, marginBottom: 40 };

function tokenLabel({ channel, token }: TokenCell): string {
  return /^\p{L}{1,2}$/u.test(channel) ? `${channel}${token}` : String(token);
}

function tilesOf({ cells, steps }: BufferMap) {
  return cells.map((cell) => ({
    x1: Math.max(cell.from, 0.5) - 0.5,
    x2: Math.min(cell.to, steps.length + 0.5) + 0.5,
    y1: cell.address - 0.5,
    y2: cell.address + 0.5,
    group: cell.channel,
    label: tokenLabel(cell),
  }));
}

function gridAxes(Plot: PlotLibrary, { steps, depth, rowTitle }: BufferMap, column: number): Marks {
  const [numbers, rows] = [steps.map((_, i) => i + 1), Array.from({ length: depth }, (_, i) => i)];
  const axis = { tickSize: 0, tickFormat: String, fill: INK.soft, label: null };
  const slots = numbers.flatMap((x) => rows.map((y) => ({ x1: x - 0.5, x2: x + 0.5, y1: y - 0.5, y2: y + 0.5 })));
  const actorAt = (step: number) => fit(printable(steps[step - 1]), column - 2, 11);
  return [
    Plot.rect(slots, { x1: "x1", x2: "x2", y1: "y1", y2: "y2", fill: INK.shade, inset: 1 }),
    Plot.axisX(numbers, axis),
    Plot.axisX(numbers, { ...axis, anchor: "top", tickFormat: actorAt, fill: INK.text }),
    Plot.axisY(rows, axis),
    axisTitle(Plot, "x", "Step", MARGIN.marginBottom),
    axisTitle(Plot, "y", rowTitle, MARGIN.marginLeft),
  ];
}

function gridFigure(model: GraphModel, map: BufferMap): Figure {
  const { title, steps, depth, cells, arrows = [] } = map;
  const [tiles, tones] = [tilesOf(map), assignTones(channelPalette(model), cells.map(({ channel }) => channel))];
  const note = "A bar is a token, from the step that writes it to the step that reads it." +
    (arrows.length > 0 ? " Arrows give the direction of an access." : "");
  const spare = cells.some(({ from }) => from === 0) ? 0.5 : 0;
  return plotFigure({ title, note, legend: legendOf(tones) }, (Plot, room) => {
    const margins = MARGIN.marginLeft + MARGIN.marginRight;
    const column = Math.min(56, (room - margins) / (steps.length + 2 * spare));
    const labelled = tiles.filter(({ x1, x2, label }) => textWidth(label, 10) + 6 < (x2 - x1) * column);
    const ink = { fill: INK.onColor, fontSize: 10 };
    return {
      ...MARGIN,
      width: margins + column * (steps.length + 2 * spare),
      height: MARGIN.marginTop + MARGIN.marginBottom + Math.max(2, depth) * (depth > 14 ? 15 : 22),
      x: { domain: [0.5 - spare, steps.length + 0.5 + spare], axis: null },
      y: { domain: [-0.5, depth - 0.5], axis: null },
      marks: [
        gridAxes(Plot, map, column),
        Plot.rect(tiles, { x1: "x1", x2: "x2", y1: "y1", y2: "y2", inset: 1, fill: (t) => SOLID[tones.get(t.group)!] }),
        Plot.text(labelled, { ...ink, x: "x1", y: (t) => t.y1 + 0.5, text: "label", textAnchor: "start", dx: 4 }),
        Plot.vector(arrows, {
          x: (arrow) => arrow.step + 0.5 - 7 / column,
          y: "address",
          rotate: (arrow) => arrow.descending ? 180 : 0,
          length: 22,
          stroke: INK.onColor,
          strokeWidth: 1.2,
        }),
      ],
      length: { type: "identity" },
    };
  });
}

/** A small map as a grid with the actor of each step, and a large one as plain rectangles. */
export function bufferMapFigure(model: GraphModel, map: BufferMap): Figure {
  const { title, steps, depth, rowTitle } = map;
  if (depth > 0 && steps.length <= MOST_STEPS && depth <= MOST_ROWS) return gridFigure(model, map);
  const rectangles = tilesOf(map).map(({ x1, x2, y1, y2, group }) => ({ x1, x2, y1: y1 + 0.5, y2: y2 + 0.5, group }));
  return rectanglesFigure({
    ...channelPalette(model),
    title,
    x: { title: "Step" },
    y: { title: rowTitle },
    rectangles,
  });
}
