/** Encodes the orders of a four-processor mapping of each classic SDF graph, and finds its period. Target: 0.1 s each. */
import { load, mapping, platform } from "../../mod.ts";
import { hasShared, sharedGraph } from "../shared.ts";
import { expect, isolated, median, printTable, repeated, rounded, selected, timed } from "./harness.ts";

const CLASSICS = [
  "h263decoder",
  "h263encoder",
  "modem",
  "mp3decoder_block_parallelism",
  "mp3decoder_granule_parallelism",
  "mp3playback",
  "samplerate",
  "satellite",
];

const quad = platform("quad").processors(4);

/** Actors go to the processors in turn, so that orders interleave. */
function dealt(name: string, chip = quad) {
  const g = load(sharedGraph(`sdf/${name}.xml`));
  return mapping(g, chip).assign(Object.fromEntries(g.actors.map((actor, a) => [actor.name, `p${a % 4}`])));
}

/** The first call in a fresh process, from the orders as text to the period. */
export function cold({ name, orders }) {
  const open = dealt(name);
  const { value, seconds, cpuSeconds } = timed(() =>
    Object.keys(orders).reduce((m, p) => m.order(p, orders[p]), open).throughput()
  );
  return { period: String(value.period), seconds, cpuSeconds };
}

function orderRow(name: string, priority) {
  const m = dealt(name).complete({ priority });
  const answer = m.throughput();
  const first = isolated(import.meta.url, "cold", { name, orders: m.orders });
  expect(answer.verify() && first.period === String(answer.period), `${name}: the period is ${first.period}`);
  const [decisions, baseline] = [m.decisionStates().graph, m.scheduledGraph({ method: "hsdf" })];
  for (const encoded of [decisions, baseline]) {
    expect(String(encoded.throughput().period) === first.period, `${name}: the encodings disagree`);
  }
  const milliseconds = (work) => rounded(1000 * median(repeated(() => timed(work).seconds, { seconds: 0.3 })));
  const open = dealt(name);
  return {
    graph: name,
    priority,
    period: first.period,
    "first call (ms)": rounded(1000 * first.seconds),
    "its CPU (ms)": rounded(1000 * first.cpuSeconds),
    "warm (ms)": milliseconds(() => m.throughput()),
    "with list scheduling (ms)": milliseconds(() => open.throughput({ priority })),
    "by decision states (ms)": milliseconds(() => m.decisionStates().graph.throughput()),
    "decision-state size": `${decisions.actors.length}/${decisions.channels.length}`,
    "HSDF size": `${baseline.actors.length}/${baseline.channels.length}`,
  };
}

function contentionRow(name: string) {
  const speed = { latency: 1, bandwidth: 4 };
  const chips = { crossbar: quad.crossbar(speed), mesh: quad.mesh(speed), bus: quad.bus("bus", speed) };
  const cells = Object.entries(chips).flatMap(([kind, chip]) => {
    const m = dealt(name, chip);
    const { value, seconds } = timed(() => m.contention());
    expect(value.complete && value.period !== null, `${name} on a ${kind} has no period`);
    return [[`${kind} loss (%)`, rounded(100 * Number(value.loss))], [`${kind} (ms)`, rounded(1000 * seconds)]];
  });
  return { graph: name, ...Object.fromEntries(cells) };
}

if (import.meta.main) {
  if (!hasShared) console.log("Skipped: this suite needs ../shared.");
  const names = hasShared ? CLASSICS.filter(selected) : [];
  printTable(names.flatMap((name) => ["forward", "reverse"].map((priority) => orderRow(name, priority))));
  printTable(names.map(contentionRow));
}
