/** The derivation of a minimal latency. */
import type { LatencyData } from "../../analysis/latency/minimal.ts";
import type { LatencyStep } from "../../analysis/latency/path.ts";
import type { GraphModel } from "../../model/graph.ts";
import { countsLine, iterationStep } from "./consistency.ts";
import { type Derivation, displayed, MOST_ROWS, named, say, type Step, table, tex } from "./document.ts";
import { explainLiveness } from "./liveness.ts";

function positive(counts: Readonly<Record<string, number | bigint | null>>): Record<string, number | bigint> {
  return Object.fromEntries(Object.entries(counts).flatMap(([name, count]) => count ? [[name, count]] : []));
}

function countingSteps({ from, to, prologue, needed, singleProcessor }: LatencyData): Step[] {
  if (!prologue || !needed) return [];
  const early = positive(prologue);
  const ahead = Object.keys(early).length > 0
    ? say`These run ahead: ${countsLine(early)}.`
    : say`Here that is nothing.`;
  const hold = say`Hold back ${named(from)}. What depends on it but can fire without it costs no latency. ${ahead}`;
  const count = singleProcessor
    ? say`Now release one iteration of ${named(from)}, and count back from the next complete iteration of ${named(to)}
      to the firings that supply it: ${countsLine(positive(needed))}. On one processor, these take
      ${tex`${singleProcessor}`}.`
    : say`Now release ${named(from)}, and count back from the corresponding iteration of ${named(to)} to the firings
      that supply it, or that an order puts first: ${countsLine(positive(needed))}.`;
  return [{ title: "Run ahead of the input", blocks: [hold] }, { title: "Count the needed firings", blocks: [count] }];
}

function pathStep(path: readonly LatencyStep[], mapped: boolean): Step {
  const times = path.map(({ start, end }) => tex`${end.sub(start)}`);
  const terms = path.length > 1 && path.length <= MOST_ROWS ? `${times.map((time) => time.tex).join(" + ")} = ` : "";
  return {
    title: "Follow the longest chain",
    blocks: [
      say`${
        mapped ? "In its turn" : "With enough processors"
      }, each needed firing starts as soon as it can. In this chain
        each waits for the one before. Firings are numbered from 0.`,
      ...table(["Firing", "Start", "Time", "End"], path, ({ actor, firing, start, end }, i) => {
        return [say`${named(actor)} ${tex`[${firing}]`}`, tex`${start}`, times[i], tex`${end}`];
      }),
      displayed(tex`L = ${terms}${path.at(-1)?.end ?? 0}`),
    ],
  };
}

/** The firings that must lie between a release and its completion, and the longest chain through them. */
export function explainLatency(model: GraphModel, data: LatencyData, path: readonly LatencyStep[]): Derivation {
  const { obstacle, status, latency, lowerBound, singleProcessor } = data;
  const ends = say`from ${named(data.from)} to ${named(data.to)}`;
  const title = say`Latency of ${named(model.name)} ${ends}`;
  if (obstacle) {
    const { steps, conclusion } = explainLiveness(model, obstacle);
    return {
      title,
      steps,
      conclusion: say`${conclusion} The latency ${ends} is ${status === "unknown" ? "unknown" : "not defined"}.`,
    };
  }
  if (status === "independent") {
    const line = say`No chain of channels leads ${ends}, so the output does not wait for the input.`;
    return {
      title,
      steps: [{ title: "Look for a path", blocks: [line] }],
      conclusion: say`There is no latency ${ends}.`,
    };
  }
  const steps = [iterationStep(model), ...countingSteps(data)];
  if (!latency) {
    const bounds = lowerBound && singleProcessor ? say`: ${tex`${lowerBound} \le L \le ${singleProcessor}`}` : "";
    return { title, steps, conclusion: say`The analysis reached its limit, so the latency is not settled${bounds}.` };
  }
  return {
    title,
    steps: [...steps, pathStep(path, !singleProcessor)],
    conclusion: say`The minimal latency ${ends} is ${tex`L = ${latency}`}.`,
  };
}
