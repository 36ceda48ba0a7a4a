/** How executions with stalls, deadlocks without a remedy, and buffer savings show themselves. */
import type { LivenessData } from "../../analysis/liveness/liveness.ts";
import { type BlockingExecution, stretchesOf } from "../../analysis/semantics/execution.ts";
import type { BufferSaving, SavingsData } from "../../analysis/semantics/savings.ts";
import { plural } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { BUFFER_SEMANTICS } from "../../transform/implementation.ts";
import { type Bar, barsFigure, column, type Figure, type GanttBar, ganttFigure, staircaseFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { presentBufferFront } from "./buffers.ts";
import { presentLiveness, starvationParts } from "./liveness.ts";
import { traceChart } from "./simulation.ts";
import { occupancyCurves, phaseSpans } from "./timeline.ts";

/** A chart gets the first stretches of a longer run. */
const MOST_STRETCHES = 50_000;

const ACTIVITY = { read: "reading", compute: "computing", write: "writing" };

/** The computations and the stalls between them, above the occupancy of the FIFOs. */
export function stallFigure(execution: BlockingExecution): Figure {
  const { translation: { model, inner, buffers }, data } = execution;
  const { trace, makespan, deadlock } = data;
  const chart = traceChart({ ...model, channels: [] }, trace);
  const time = (tick: number | bigint) => Number(tick) / Number(trace.scale);
  const between = model.actors.flatMap(({ name }, a) =>
    stretchesOf(execution, a).slice(0, MOST_STRETCHES).map(({ kind, blocked, start, end }): GanttBar => ({
      lane: name,
      start: time(start),
      end: time(end),
      kind: blocked ? "stall" : "busy",
      group: !blocked ? ACTIVITY[kind] : kind === "write" ? "write stall" : "read stall",
    }))
  );
  return ganttFigure({
    ...chart,
    title: `Execution of ${model.name}, ${buffers}`,
    bars: [...chart.bars.map((bar) => ({ ...bar, group: ACTIVITY.compute })), ...between],
    groups: Object.values(ACTIVITY),
    colors: { computing: "blue", reading: "sky", writing: "purple", "read stall": "grey", "write stall": "orange" },
    curves: occupancyCurves(inner.model, execution.inner.trace),
    curveTitle: "FIFO occupancy (tokens)",
    spans: phaseSpans(model, data),
    markers: deadlock ? [{ time: makespan, label: "deadlock" }] : [],
  });
}

/** A liveness verdict, of which a deadlock may have no remedy, or a cheaper one in the order of the ports. */
export function presentBlockingLiveness(model: GraphModel, data: LivenessData, buffers: string): Presentation {
  if (!data.starvedCycle) return presentLiveness(model, data);
  const { place, ...parts } = starvationParts(model, data.starvedCycle);
  const shown = data.remedy
    ? presentLiveness(model, data)
    : { finding: `${model.name} deadlocks on ${place}.`, ...parts };
  const hint = buffers === "token-by-token" ? ["Another portOrder() may free it too."] : [];
  return { ...shown, notes: [...shown.notes ?? [], ...hint] };
}

function levelName({ percent }: BufferSaving): string {
  return percent === 0 ? "live" : `${percent}%`;
}

function savingsFigure(name: string, { fronts, levels, localArrays, unit, baseline }: SavingsData) {
  const bars = levels.flatMap((level) =>
    ([baseline, "token-by-token"] as const).flatMap((buffers): Bar[] => {
      const [category, value] = [`${levelName(level)}, ${buffers}`, level.sizes[buffers]];
      const local = buffers === baseline ? [] : [{ category, value: localArrays, group: "local arrays" }];
      return value === null ? [] : [{ category, value, group: "FIFOs" }, ...local];
    })
  );
  const staircases = staircaseFigure({
    title: `Period against buffer size of ${name}`,
    x: { title: `Total FIFO size (${unit})` },
    y: { title: "Period (time per iteration)" },
    fronts: BUFFER_SEMANTICS.map((buffers) => ({
      name: buffers,
      points: fronts[buffers].points.map(({ size, period }) => ({ x: size, y: period })),
    })),
  });
  const value = { title: `Memory (${unit})` };
  const colors = { FIFOs: "purple", "local arrays": "grey" } as const;
  return column([
    staircases,
    barsFigure({ title: "Least memory by share of the best throughput", bars, value, colors }),
  ]);
}

function savingsFinding(name: string, { levels: [best], baseline, unit, localArrays }: SavingsData): string {
  const [plain, aware] = [best.sizes[baseline], best.sizes["token-by-token"]];
  if (!best.factor) {
    return `${name} has ${aware === 0 ? "no buffers to save on" : "no known saving: a limit came first"}.`;
  }
  return `At its best period, ${name} needs ${plural(aware!, unit.slice(0, -1))} of FIFO space token by token, ` +
    `against ${plain} under ${baseline}: a factor of ${Number(best.factor).toFixed(2)}, or ` +
    `${Number(best.factorWithLocalArrays).toFixed(2)} with its ${localArrays} in local arrays.`;
}

/** The three fronts above the memory per level of throughput, with the local arrays apart. */
export function presentSavings(model: GraphModel, data: SavingsData): Presentation {
  const { levels, localArrays, complete, fronts, baseline } = data;
  if (levels.length === 0) return presentBufferFront(model, fronts[baseline]);
  return {
    finding: savingsFinding(model.name, data),
    notes: complete ? [] : ["A limit ended a search, so sizes are upper bounds and factors are estimates."],
    figure: () => savingsFigure(model.name, data),
    showRows: true,
    rows: () =>
      levels.map((level) => ({
        throughput: levelName(level),
        ...level.sizes,
        "local arrays": localArrays,
        factor: level.factor && Number(level.factor),
        "with local arrays": level.factorWithLocalArrays && Number(level.factorWithLocalArrays),
      })),
  };
}
