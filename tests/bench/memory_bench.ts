/** Shared memory: 5,000 objects, exact cliques against the thesis's times, and PREESM's applications through every stage. */
import { preesmScripts } from "../../examples/memory/mod.ts";
import { randomMemoryBounds } from "../../examples/memory/random.ts";
import { Random } from "../../lib/math/random.ts";
import { graph, load } from "../../mod.ts";
import { foldingGaps } from "../analysis/memory/cases.ts";
import { hasShared, sharedGraph } from "../shared.ts";
import { expect, isolated, printTable, rounded, selected, timed } from "./harness.ts";

const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const saving = (before, after) => `${Math.round(100 * (1 - after / before))}%`;

/** A DAG with this many buffers, each from one of the `reach` actors before its consumer. */
function randomDag(buffers, actors, reach) {
  const random = new Random(buffers + reach);
  const channels = Array.from({ length: buffers }, (_, c) => {
    const to = 1 + c % (actors - 1);
    return {
      from: `a${random.int(Math.max(0, to - reach), to - 1)}`,
      to: `a${to}`,
      tokenSize: random.int(1000, 11000),
    };
  });
  return graph("dag").addActors(Array.from({ length: actors }, (_, a) => ({ name: `a${a}`, time: random.int(1, 9) })))
    .addChannels(channels);
}

function fan(firings) {
  return graph("fan").actor("a").actor("b").actor("c").actor("d").actor("e")
    .channel("a", "b", { produce: firings, tokenSize: 64 }).channel("b", "c", { tokenSize: 200 })
    .channel("c", "d", { tokenSize: 96 }).channel("d", "e", { consume: firings, tokenSize: 32 });
}

const LARGE = {
  narrow: () => [randomDag(5000, 2000, 10), {}],
  wide: () => [randomDag(5000, 2000, 500), {}],
  "wide, 8 processors": () => [randomDag(5000, 2000, 500), { processors: 8 }],
  "wide, timed": () => [randomDag(5000, 2000, 500), { processors: 8, stage: "post-timing" }],
  "multirate, merged": () => [fan(1250), { merge: true, processors: 8 }],
};

/** The exclusion graph with the heuristic bound, and then the default allocation, which builds its own. */
export function large(name) {
  const [g, options] = LARGE[name]();
  const bound = timed(() => g.memoryBounds({ ...options, method: "heuristic" }));
  const allocation = timed(() => g.allocateMemory(options)), checked = timed(() => allocation.value.verify());
  return {
    objects: bound.value.objects.length,
    density: rounded(bound.value.density),
    "heuristic / lower": rounded(bound.value.lower / allocation.value.lower),
    "above lower (%)": rounded(100 * allocation.value.gap),
    "total (s)": rounded(bound.seconds + allocation.seconds),
    "total (CPU s)": rounded(bound.cpuSeconds + allocation.cpuSeconds),
    "verify (CPU s)": rounded(checked.cpuSeconds),
  };
}

/** Objects, density, the faster of the two exact algorithms in seconds, and the heuristic's share (Desnos 2014, table 4.2). */
const THESIS = [
  [60, 0.8, 0.05, 91],
  [80, 0.8, 0.43, 89],
  [100, 0.8, 3.4, 87],
  [120, 0.8, 17.93, 86],
  [60, 0.9, 0.35, 94],
  [80, 0.9, 7.83, 93],
  [100, 0.9, 90.9, 91],
];

function cliques([objects, density, printed, efficiency]) {
  const runs = Array.from({ length: 10 }, (_, seed) => {
    const shape = { objects, density, seed, sizes: [1000, 1010 + 1110 * seed] };
    const { value, cpuSeconds } = timed(() => randomMemoryBounds(shape));
    expect(value.verify() && value.guarantee === "exact", `clique of ${objects} objects`);
    return { cpuSeconds, share: randomMemoryBounds({ ...shape, method: "heuristic" }).lower / value.lower };
  });
  return {
    objects,
    density,
    "exact (CPU s)": rounded(mean(runs.map((run) => run.cpuSeconds))),
    "thesis (s)": printed,
    "heuristic (%)": Math.round(100 * mean(runs.map((run) => run.share))),
    "thesis (%)": efficiency,
  };
}

function application([name, scenario]) {
  const g = load(sharedGraph(`preesm/org.ietr.preesm.${name}/Scenarios/${scenario}.scenario`)).flatten({
    interfaces: "minimal",
  });
  const [three, one] = [3, 1].map((processors) =>
    timed(() => g.memoryFootprints({ processors, scripts: preesmScripts[name] }))
  );
  expect(three.value.verify() && one.value.verify() && three.value.complete, name);
  const [{ bytes }, single] = [three.value, one.value.bytes];
  const savings = {
    application: name,
    "scheduling, 3 processors (thesis 32%)": saving(bytes["pre-scheduling"], bytes["post-scheduling"]),
    "timing (11%)": saving(bytes["post-scheduling"], bytes["post-timing"]),
    "merging against FIFOs, 1 processor (paper 48%)": saving(
      single["broadcast-fifos"] ?? single.fifos,
      single["merged-post-scheduling"],
    ),
    "CPU s": rounded(three.cpuSeconds),
  };
  return { name, bytes, savings };
}

if (import.meta.main) {
  printTable(
    Object.keys(LARGE).filter(selected).map((name) => ({ case: name, ...isolated(import.meta.url, "large", name) })),
  );
  if (selected("chain")) {
    const chain = randomDag(99_999, 100_000, 1), { value, cpuSeconds } = timed(() => chain.memoryBounds());
    expect(value.verify(), "chain");
    printTable([{
      case: "bounds of a chain of 100,000 actors",
      guarantee: value.guarantee,
      "CPU s": rounded(cpuSeconds),
    }]);
  }
  if (selected("clique")) printTable(THESIS.map(cliques));
  if (selected("folding")) {
    const gaps = foldingGaps(200), best = gaps.filter((gap) => gap === 0).length;
    printTable([{
      "tiny graphs": gaps.length,
      "folding is optimal": best,
      "mean excess (%)": rounded(100 * mean(gaps)),
    }]);
  }
  if (hasShared && selected("preesm")) {
    const results = [["sobel", "4core"], ["stereo", "4core"], ["stabilization", "4coreX86"]].map(application);
    printTable(
      Object.keys(results[1].bytes).map((technique) => (
        {
          "bytes on 3 processors": technique,
          ...Object.fromEntries(results.map(({ name, bytes }) => [name, bytes[technique]])),
        }
      )),
    );
    printTable(results.map(({ savings }) => savings));
  }
}
