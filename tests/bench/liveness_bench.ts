/** Generation, liveness and live buffer sizing at scale. `--full` adds 100,000 actors and the slow linear programs. */
import { generate, load } from "../../mod.ts";
import { hasShared, sharedGraph } from "../shared.ts";
import { expect, isolated, peakMegabytes, printTable, selected, timed } from "./harness.ts";

const PAPER_GRAPHS = [
  "BlackScholes",
  "JPEG2000",
  "Echo",
  "PDectect",
  "H264",
  "autogen1",
  "autogen2",
  "autogen3",
  "autogen4",
  "autogen5",
];
const full = Deno.args.includes("--full");
const round = (seconds: number) => Number(seconds.toFixed(3));

/** Generates one graph, and sizes its buffers for liveness and for a period. */
export function generated(options) {
  const made = timed(() => generate(options));
  const [g, megabytes] = [made.value, peakMegabytes()];
  const [decided, sized] = [timed(() => g.liveness()), timed(() => g.liveCapacities())];
  const period = g.liveCapacities({ period: 1 }).bestPeriod;
  const paced = timed(() => g.liveCapacities({ period }));
  return {
    "generate s": round(made.seconds),
    "generate MB": megabytes,
    "liveness s": round(decided.seconds),
    "sizing s": round(sized.seconds),
    "size / lower bound": round(sized.value.size / sized.value.lowerBound),
    "period sizing s": round(paced.seconds),
    live: [decided.value, sized.value.graph.liveness(), paced.value.graph.liveness()].every(({ live }) => live),
  };
}

/** The first liveness verdict of a fresh process, and the sizes that each method finds. */
export function published({ name, methods }) {
  const g = load(sharedGraph(`csdf/${name}.xml`));
  g.model;
  const { value, seconds } = timed(() => g.liveness());
  const row = { "liveness s": round(seconds), method: value.method, live: value.live };
  for (const method of methods) {
    const sized = timed(() => g.liveCapacities({ method, timeLimit: full ? 60 : 10 }));
    row[`${method} size`] = `${sized.value.size}${sized.value.complete ? "" : " (cut short)"}`;
    row[`${method} s`] = round(sized.seconds);
    row.live &&= sized.value.graph.liveness({ timeLimit: 3 }).live !== false;
  }
  return row;
}

function measure(title: string, name: string, cases: [string, unknown][]) {
  const rows = cases.filter(([graph]) => selected(graph)).map(([graph, argument]) => {
    const { live, ...row } = isolated(import.meta.url, name, argument);
    expect(live, `${graph} is live, also with its new capacities`);
    return { graph, ...row };
  });
  console.log(`${title}\n`);
  printTable(rows);
}

if (import.meta.main) {
  const sizes = [["sdf", 10_000], ["csdf", 10_000], ["pcg", 10_000], ...full ? [["csdf", 100_000]] : []];
  measure("Generated graphs", "generated", sizes.map(([model, actors]) => [`${model} ${actors}`, { model, actors }]));
  const methods = full ? ["auto", "lp", "greedy", "potentials"] : ["auto"];
  if (hasShared) {
    measure("The graphs of Benazouz et al.", "published", PAPER_GRAPHS.map((name) => [name, { name, methods }]));
  }
}
