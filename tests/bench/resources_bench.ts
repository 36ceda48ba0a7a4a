/** A front of shared memory, processors and period for each classic graph, within the default budget and 1 GB. */
import * as models from "../../examples/models/mod.ts";
import { adrs, epsilonIndicator } from "../../mod.ts";
import { expect, isolated, printTable, rounded, selected, timed } from "./harness.ts";

/** With `compare`, also how far each method alone stays from the combined front. */
export function measure({ name, compare }: { name: keyof typeof models; compare: boolean }) {
  const model = models[name].withConcurrency(1).sharedBuffer("memory").pool("processors", { capacity: 4, hold: 1 });
  const { value: front, seconds, cpuSeconds } = timed(() => model.front());
  const gaps = (compare ? ["iteration", "time"] as const : []).map((method) => {
    const alone = model.front({ method });
    return [`${method}: epsilon, ADRS`, `${rounded(epsilonIndicator(alone, front))}, ${rounded(adrs(alone, front))}`];
  });
  const { points, configurations, states, complete, lowerBound } = front;
  const fastest = Math.min(...points.map(({ period }) => Number(period)));
  return {
    points: points.length,
    configurations,
    states,
    complete,
    "best / bound": rounded(fastest / Number(lowerBound)),
    seconds: rounded(seconds),
    "CPU seconds": rounded(cpuSeconds),
    verified: front.verify(),
    ...Object.fromEntries(gaps),
  };
}

if (import.meta.main) {
  printTable(
    Object.keys(models).filter(selected).map((name) => {
      const { peakMegabytes, ...row } = isolated(import.meta.url, "measure", {
        name,
        compare: Deno.args.includes("--compare"),
      });
      expect(row.points > 0 && row.complete && row.verified, `${name}: no complete front within the default budget`);
      expect(peakMegabytes <= 1000, `${name}: over 1 GB`);
      return { graph: name, ...row, "peak MB": peakMegabytes };
    }),
  );
}
