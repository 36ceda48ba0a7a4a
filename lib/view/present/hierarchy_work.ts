/** How the work of a hierarchy shows itself: its shares, its speed-up, and the cost of flattening it. */
import type { CostData } from "../../analysis/hierarchy/cost.ts";
import type { SpeedupData } from "../../analysis/hierarchy/speedup.ts";
import type { WorkloadData, WorkShare } from "../../analysis/hierarchy/workload.ts";
import { plural } from "../../base/text.ts";
import { legendOf, moved, px, text } from "../draw/frame.ts";
import type { Picture } from "../figure.ts";
import { linesFigure, svgFigure, type Tone } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { INK, SOLID, tint } from "../theme.ts";
import { escapeMarkup, fit, formatValue } from "../words.ts";
import { periodText } from "./throughput.ts";

const HOLE = 44;
const MOST_RINGS = 5;
const TONES = new Map<string, Tone>([["subgraph", "pink"], ["actor", "blue"]]);

/** A share as a sector; `from` and `to` are parts of a turn. */
interface Sector {
  readonly item: WorkShare;
  readonly ring: number;
  readonly from: number;
  readonly to: number;
}

function percent({ share }: WorkShare): string {
  return `${(100 * Number(share)).toFixed(1)}%`;
}

function sectorsOf(shares: readonly WorkShare[]): Sector[] {
  const inside = Map.groupBy(shares, ({ parent }) => parent);
  const sectors: Sector[] = [];
  const lay = (parent: string, ring: number, from: number): void => {
    for (const item of inside.get(parent) ?? []) {
      const to = from + Number(item.share);
      if (to - from > 0.001) {
        sectors.push({ item, ring, from, to });
        if (item.subgraph && ring + 1 < MOST_RINGS) lay(item.path, ring + 1, from);
      }
      from = to;
    }
  };
  lay("", 0, 0);
  return sectors;
}

function point(radius: number, turn: number): [number, number] {
  return [px(radius * Math.sin(2 * Math.PI * turn)), px(-radius * Math.cos(2 * Math.PI * turn))];
}

function drawSector({ item, ring, from, to }: Sector, thickness: number): string {
  const [inner, outer, middle] = [HOLE + ring * thickness, HOLE + (ring + 1) * thickness, (from + to) / 2];
  // Two arcs per side, since one arc cannot close a whole ring.
  const arc = (radius: number, turns: number[], sweep: number) =>
    turns.map((turn) => `A${px(radius)},${px(radius)} 0 0 ${sweep} ${point(radius, turn)}`).join("");
  const outline = `M${point(outer, from)}${arc(outer, [middle, to], 1)}L${point(inner, to)}${
    arc(inner, [middle, from], 0)
  }Z`;
  const tone = TONES.get(item.subgraph ? "subgraph" : "actor")!;
  const shape = `<path d="${outline}" fill="${tint(tone)}" stroke="${SOLID[tone]}">` +
    `<title>${escapeMarkup(`${item.path}: ${percent(item)}`)}</title></path>`;
  const radius = (inner + outer) / 2;
  const room = 2 * Math.PI * radius * (to - from);
  if (room < 13) return shape;
  const name = item.path.slice(item.parent ? item.parent.length + 1 : 0);
  const [x, y] = point(radius, middle);
  const centred = 'text-anchor="middle" font-size="11"';
  if (room >= thickness) {
    return shape + text(x, y - 2, fit(name, thickness - 6, 11), centred) +
      text(x, y + 11, percent(item), `${centred} fill="${INK.soft}"`);
  }
  const angle = px(middle * 360 + (middle < 0.5 ? -90 : 90));
  const label = text(0, 4, fit(`${name} ${Math.round(100 * Number(item.share))}%`, thickness - 6, 11), centred);
  return `${shape}<g transform="translate(${x},${y}) rotate(${angle})">${label}</g>`;
}

function sunburst({ total }: WorkloadData, sectors: readonly Sector[], width: number): Picture {
  const rings = 1 + sectors.reduce((most, { ring }) => Math.max(most, ring), 0);
  const thickness = Math.min(84, (Math.min(width, 600) / 2 - HOLE) / rings);
  const radius = HOLE + rings * thickness + 2;
  const centre = text(0, -3, "total", `text-anchor="middle" font-size="11" fill="${INK.soft}"`) +
    text(0, 12, fit(formatValue(total), 2 * HOLE - 8), 'text-anchor="middle" font-weight="bold"');
  const body = sectors.map((sector) => drawSector(sector, thickness)).join("") + centre;
  return { width: 2 * radius, height: 2 * radius, body: moved(body, radius, radius) };
}

/** The total work, over a sunburst with a ring per level. */
export function presentWorkload(name: string, data: WorkloadData): Presentation {
  const { total, shares } = data;
  const heaviest = shares.reduce<WorkShare | undefined>(
    (best, item) => item.subgraph || best?.work.ge(item.work) ? best : item,
    undefined,
  );
  const most = heaviest?.work.gt(0) ? `, of which ${heaviest.path} takes ${percent(heaviest)}` : "";
  return {
    finding: `One iteration of ${name} takes ${periodText(total)} on one processor${most}.`,
    figure: () => {
      const sectors = sectorsOf(shares);
      const note = sectors.length < shares.length
        ? `Shares under 0.1% and levels past ${MOST_RINGS} are left out.`
        : undefined;
      const frame = { title: `Workload of ${name}, one ring per level`, legend: legendOf(TONES, { pale: true }), note };
      return svgFigure(frame, (width) => sunburst(data, sectors, width));
    },
    rows: () =>
      shares.map(({ path, subgraph, firings, time, work, share }) => (
        { actor: path, subgraph, firings, time, work, percent: Number((100 * Number(share)).toFixed(2)) }
      )),
  };
}

/** The speed-up against the processors, under its bound. */
export function presentSpeedup(name: string, { points, work, maxParallelism, complete }: SpeedupData): Presentation {
  const last = points.at(-1)!;
  const best = points.find(({ makespan }) => makespan.eq(last.makespan))!;
  const bounds = points.map(({ processors, lowerBound }) => ({
    x: processors,
    y: work.eq(0) ? 1 : work.div(lowerBound),
  }));
  return {
    finding:
      `One iteration of ${name} takes ${periodText(best.makespan)} on ${plural(best.processors, "processor")}, ` +
      `a speed-up of ${Number(best.speedup).toFixed(2)}.`,
    notes: [
      `On unlimited processors, at most ${plural(maxParallelism, "firing")} would run at once.`,
      ...complete ? [] : ["The limit came before all counts were tried. Raise timeLimit."],
    ],
    figure: () =>
      linesFigure({
        title: `Speed-up of ${name}`,
        x: { title: "Processors", log: last.processors > 64 },
        y: { title: "Speed-up (times faster than on one)", zero: true },
        series: [
          { name: "list schedule", points: points.map(({ processors, speedup }) => ({ x: processors, y: speedup })) },
          { name: "upper bound", points: bounds, style: "dashed" },
        ],
      }),
    rows: () => points.map((point) => ({ ...point })),
  };
}

/** The firings per depth, flat and level by level, on a logarithmic axis. */
export function presentCost(name: string, { depths }: CostData): Presentation {
  const { flat, hierarchical } = depths.at(-1)!;
  const series = (["flat", "hierarchical"] as const).map((key) => ({
    name: key === "flat" ? "flattened" : "level by level",
    points: depths.map((cost) => ({ x: cost.depth, y: cost[key] })),
  }));
  return {
    finding: `Flattened, ${name} has ${plural(flat, "firing")}; level by level, an analysis visits ${hierarchical}.`,
    figure: () =>
      linesFigure({
        title: `Cost of flattening ${name}`,
        x: { title: "Levels of subgraphs opened" },
        y: { title: "Firings to visit", log: true },
        series,
      }),
    rows: () => depths.map((cost) => ({ ...cost })),
  };
}
