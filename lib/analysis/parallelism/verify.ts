/** Checks a parallelism graph against a checked execution, one pair of actors at a time. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { simulate } from "../simulation/simulate.ts";
import { verifySimulation } from "../simulation/verify.ts";
import { throughput } from "../throughput/throughput.ts";
import type { ParallelismData } from "./parallelism.ts";

type Stretch = readonly [start: bigint, end: bigint];

function common(first: readonly Stretch[], second: readonly Stretch[]): bigint {
  let total = 0n;
  for (let i = 0, j = 0; i < first.length && j < second.length;) {
    const start = first[i][0] > second[j][0] ? first[i][0] : second[j][0];
    const end = first[i][1] < second[j][1] ? first[i++][1] : second[j++][1];
    if (end > start) total += end - start;
  }
  return total;
}

/** Throws unless exact weights are those of a later periodic phase. Others are only checked to be possible. */
export function verifyParallelism(data: ParallelismData): void {
  const { executed, start, duration, iterations, overlap, deadlocked, guarantee } = data;
  const { actors } = executed, count = actors.length;
  const at = (a: number, b: number) => overlap[a * count + b];
  confirm(
    overlap.every((weight, i) => weight >= 0 && weight === at(i % count, Math.floor(i / count))),
    "the weights are not symmetric.",
  );
  if (guarantee !== "exact") return;
  const { period } = throughput(executed);
  confirm(
    deadlocked ? period === null : period?.mul(iterations).eq(duration) === true,
    "the graph has another period.",
  );
  if (deadlocked || duration.eq(0)) {
    return confirm(overlap.every((weight) => weight === 0), "nothing runs for any time.");
  }
  const run = simulate(executed, { until: start.add(duration.mul(2)) });
  verifySimulation(executed, run);
  const { starts, ends, scale } = run.trace;
  const window: Stretch = [start.add(duration).mul(scale).num, start.add(duration.mul(2)).mul(scale).num];
  const busy = actors.map((_, a) =>
    Array.from(ends[a] as ArrayLike<number | bigint>, (end, n): Stretch => [BigInt(starts[a][n]), BigInt(end)])
      .filter(([, end]) => end > window[0])
      .map(([from, to]): Stretch => [from < window[0] ? window[0] : from, to > window[1] ? window[1] : to])
  );
  actors.forEach(({ name }, a) => {
    for (let b = 0; b <= a; b++) {
      confirm(
        common(busy[a], busy[b]) === BigInt(at(a, b)),
        () => `${show(name)} and ${show(actors[b].name)} overlap for another time.`,
      );
    }
  });
}
