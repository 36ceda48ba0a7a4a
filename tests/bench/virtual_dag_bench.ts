/** The heap that the virtual DAG holds beside the explicit one, and the time and makespan of the three schedulers. */
import { resolve } from "../../lib/analysis/hierarchy/resolve.ts";
import { settle } from "../../lib/analysis/hierarchy/settle.ts";
import { explicitDag } from "../../lib/analysis/virtual_dag/explicit.ts";
import { explicitReadiness, virtualReadiness } from "../../lib/analysis/virtual_dag/readiness.ts";
import { virtualDag } from "../../lib/analysis/virtual_dag/virtual_dag.ts";
import { hierarchy, load } from "../../mod.ts";
import { hasShared, sharedGraph } from "../shared.ts";
import { expect, median, printTable, repeated, rounded, selected } from "./harness.ts";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** Our own pipeline of 24 stages, each of which cuts a frame into 50 slices for two actors. */
function slices() {
  const stage = hierarchy("stage").input("in", { rate: 50 }).output("out", { rate: 50 }).addActors(["x", "y"])
    .channel("in", "x").channel("x", "y").channel("y", "out");
  let top = hierarchy("slices").actor("s0");
  for (let i = 1; i <= 24; i++) top = top.subgraph(`s${i}`, stage).channel(`s${i - 1}`, `s${i}`, { produce: 50 });
  return top.actor("end").channel("s24", "end", { consume: 50 });
}

const SEMANTICS = { execution: "relaxed", outputDelays: "fifo" } as const;

const real = (file: string) => load(sharedGraph(`preesm/${file}.scenario`));
const sift = () => real("SIFTapp/Scenarios/HextractSIFT4Corex86_64");
const CASES = {
  slices,
  ...hasShared && {
    "SIFT": sift,
    "SIFT, 20 slices": () => sift().withParameters({ parallelismLevel: 20 }),
    "stereo": () => real("org.ietr.preesm.stereo/Scenarios/4core"),
    "stabilization": () => real("org.ietr.preesm.stabilization/Scenarios/1coreX86"),
    "sobel-morpho": () => real("org.ietr.preesm.sobel-morpho/Scenarios/4core"),
  },
};

/** The kilobytes that one value of `make` keeps alive, as the mean over many between two garbage collections. */
function retained(make: () => unknown, copies: number): number {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const used = () => (collect(), collect(), Deno.memoryUsage().heapUsed + Deno.memoryUsage().external);
  for (let i = 0; i < 5; i++) make();
  const before = used();
  const kept = Array.from({ length: copies }, make);
  return (used() - before) / kept.length / 1000;
}

if (import.meta.main) {
  const [memory, times] = [[], []];
  for (const [name, build] of Object.entries(CASES).filter(([name]) => selected(name))) {
    const model = build();
    const dag = model.virtualDag();
    const top = settle(resolve(model.model).top);
    const virtual = retained(() => model.virtualDag(), 400);
    const explicit = retained(() => dag.explicit(), 30);
    const bare = retained(() => explicitDag(top, SEMANTICS), 30);
    const [scope, lists] = [virtualDag(top), explicitDag(top, SEMANTICS)];
    const virtualState = retained(() => virtualReadiness(scope, SEMANTICS), 100);
    const explicitState = retained(() => explicitReadiness(lists), 100);
    const runs = repeated(() => dag.compare({ processors: 4 }), { most: 21 });
    const [stored, , relaxed] = runs[0].variants;
    expect(dag.verify() && runs[0].verify() && stored.makespan.eq(relaxed.makespan), `${name}: the variants disagree`);
    const saving = (other: number, own = virtual) => Number((100 * (1 - own / other)).toFixed(1));
    if (name === "SIFT" || name === "slices") expect(saving(explicit) >= 97, `${name}: the saving is under 97%`);
    memory.push({
      graph: name,
      "DAG nodes": stored.nodes,
      "virtual (kB)": rounded(virtual),
      "explicit() (kB)": rounded(explicit),
      "saving (%)": saving(explicit),
      "bare lists (kB)": rounded(bare),
      "saving on those (%)": saving(bare),
      "and while scheduling (%)": saving(bare + explicitState, virtual + virtualState),
    });
    runs[0].variants.forEach(({ method, makespan }, v) => {
      const ms = (key: string) => rounded(1000 * median(runs.map(({ variants }) => variants[v][key])));
      times.push({
        graph: name,
        method,
        "construction (ms)": ms("constructionTime"),
        "scheduling (ms)": ms("schedulingTime"),
        makespan,
      });
    });
  }
  console.log(
    "Heap beyond the evaluated hierarchy, which both forms start from. Bare lists are nodes and edges only.\n" +
      "While scheduling, both forms also hold the times of the firings.\n",
  );
  printTable(memory);
  printTable(times);
}
