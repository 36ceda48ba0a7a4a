/** How footprints per technique and per number of processors show themselves. */
import type { FootprintsData, ProcessorSweepData, Technique } from "../../analysis/memory/footprints.ts";
import { plural } from "../../base/text.ts";
import { barsFigure, column, linesFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { bytesInWords, percent, presentDeadlock } from "./memory.ts";

/** The label and the family of each technique, in the order of the bars. */
const TECHNIQUES: Readonly<Record<Technique, readonly [string, string]>> = {
  separate: ["separate buffers", "baseline"],
  fifos: ["dedicated FIFOs", "baseline"],
  "broadcast-fifos": ["broadcast FIFOs", "baseline"],
  "fewest-tokens": ["fewest tokens", "baseline"],
  heap: ["heap", "baseline"],
  "pre-scheduling": ["pre-scheduling", "exclusion graph"],
  "post-scheduling": ["post-scheduling", "exclusion graph"],
  "post-timing": ["post-timing", "exclusion graph"],
  merged: ["merging alone", "buffer merging"],
  "merged-pre-scheduling": ["merged, pre-scheduling", "buffer merging"],
  "merged-post-scheduling": ["merged, post-scheduling", "buffer merging"],
  "merged-post-timing": ["merged, post-timing", "buffer merging"],
};

/** A bar per technique, between its lower bound and the upper bound. */
export function presentFootprints(name: string, { footprints }: FootprintsData, ordered: boolean): Presentation {
  if (footprints.length === 0) return presentDeadlock(name, ordered);
  const order = Object.keys(TECHNIQUES);
  const sorted = footprints.toSorted((a, b) => order.indexOf(a.technique) - order.indexOf(b.technique));
  const of = (wanted: Technique) => sorted.find(({ technique }) => technique === wanted)?.bytes ?? Infinity;
  const [separate, scheduled, merged] = [of("separate"), of("post-scheduling"), of("merged-post-scheduling")];
  const best = Math.min(scheduled, merged), how = merged < scheduled ? "merging and scheduling" : "scheduling";
  const saving = best < separate ? `${percent(1 - best / separate)} less than` : "no less than";
  return {
    finding: best < Infinity
      ? `After ${how}, ${name} takes ${bytesInWords(best)}, ${saving} in separate buffers.`
      : `${name} takes ${bytesInWords(separate)} in separate buffers. The budget ended before it was scheduled.`,
    figure: () =>
      barsFigure({
        title: `Memory footprint of ${name} per technique`,
        value: { title: "Footprint (bytes)" },
        limitLabel: "lower bound",
        limits: [{ value: separate, label: "upper bound" }],
        bars: sorted.map(({ technique, bytes, lower }) => {
          const [category, group] = TECHNIQUES[technique];
          return { category, group, value: bytes, ...lower !== null && { limit: lower } };
        }),
      }),
    rows: () => sorted.map((footprint) => ({ ...footprint })),
  };
}

/** The footprint and the speed-up against the number of processors. */
export function presentProcessorSweep(name: string, { points }: ProcessorSweepData): Presentation {
  if (points.length === 0) return presentDeadlock(name);
  const [first, last] = [points[0], points.at(-1)!];
  const on = ({ bytes, processors }: typeof first) => `${bytesInWords(bytes)} on ${plural(processors, "processor")}`;
  const speedUp = ({ makespan }: typeof first) => makespan > 0 ? first.makespan / makespan : 1;
  const line = (y: (point: typeof first) => number) => points.map((point) => ({ x: point.processors, y: y(point) }));
  const x = { title: "Processors" };
  return {
    finding: first === last
      ? `${name} takes ${on(first)}.`
      : `${name} takes ${on(first)} and ${on(last)}, where it runs ${Number(speedUp(last).toFixed(2))} times as fast.`,
    figure: () =>
      column([
        linesFigure({
          title: `Memory footprint of ${name} against processors`,
          x,
          y: { title: "Footprint (bytes)", zero: true },
          series: [
            { name: "allocation", points: line(({ bytes }) => bytes) },
            { name: "lower bound", points: line(({ lower }) => lower), style: "dashed" },
          ],
        }),
        linesFigure({
          title: `Throughput relative to ${plural(first.processors, "processor")}`,
          x,
          y: { title: "Speed-up", zero: true },
          series: [{ name: "speed-up", points: line(speedUp) }],
        }),
      ]),
    rows: () => points.map((point) => ({ ...point })),
  };
}
