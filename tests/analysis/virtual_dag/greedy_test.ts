import { resolve } from "../../../lib/analysis/hierarchy/resolve.ts";
import { explicitDag } from "../../../lib/analysis/virtual_dag/explicit.ts";
import { runVariant, verifyVariant } from "../../../lib/analysis/virtual_dag/variants.ts";
import { verifyPredecessors } from "../../../lib/analysis/virtual_dag/verify.ts";
import { virtualDag } from "../../../lib/analysis/virtual_dag/virtual_dag.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { fir } from "../../../examples/hierarchies/mod.ts";
import { graph, hierarchy, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { build, hierarchies } from "../../oracles/hierarchy.ts";
import { labelledFirings, naiveGreedy } from "../../oracles/token_labels.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { figure5, figure9 } from "./examples.ts";

const METHODS = ["explicit", "standard", "relaxed"];
const starts = ({ firings }) => Object.fromEntries(firings.map(({ firing, start }) => [firing, Number(start)]));

Deno.test("predecessors and schedules are those of labelled tokens", () => {
  const choices = fc.record({
    atomic: fc.boolean(),
    totals: fc.constantFrom("multiple", "cover"),
    outputDelays: fc.constantFrom("fifo", "ignored"),
    processors: fc.integer({ min: 1, max: 4 }),
  });
  forAll(fc.tuple(hierarchies({ persistence: ["private", "reset"] }), choices), ([spec, chosen]) => {
    const { atomic, totals, outputDelays, processors } = chosen;
    const h = build(spec, { totals });
    if (!h.liveness().live) return;
    const dag = h.virtualDag({ execution: atomic ? "hierarchical" : "relaxed", outputDelays });
    const expected = labelledFirings(spec, chosen);
    assertEquals(dag.firings, expected.length);
    for (const { name, waits } of expected) assertEquals(dag.predecessors(name).sort(), waits.toSorted(), name);
    assertEquals(starts(dag.schedule({ processors })), naiveGreedy(expected, processors));
  }, 120);
});

function checkVariants(model, processors) {
  const [dag, live] = [model.virtualDag(), model.liveness().live];
  const [explicit, standard, relaxed] = METHODS.map((method) => dag.schedule({ method, processors }));
  assert(dag.verify() && explicit.verify() && standard.verify() && relaxed.verify());
  assertEquals(explicit.rows(), relaxed.rows());
  assertEquals(relaxed.deadlock, !live);
  return live && METHODS.map((method) => dag.schedule({ method }).makespan);
}

Deno.test("explicit and virtual DAGs give one schedule, and relaxing never lengthens the longest path", () => {
  forAll(fc.tuple(hierarchies(), fc.integer({ min: 1, max: 3 })), ([spec, processors]) => {
    const h = build(spec);
    const latencies = checkVariants(h, processors);
    if (!latencies) return;
    const [, standard, relaxed] = latencies;
    assert(relaxed.le(h.latency().latency) && relaxed.le(standard));
    assertEquals(standard, h.latency({ execution: "hierarchical" }).latency);
    assert(h.virtualDag({ execution: "hierarchical" }).verify());
  }, 100);
});

Deno.test("phases, capacities and concurrency limits count as dependencies", () => {
  forAll(fc.tuple(graphs({ maxPhases: 3 }), fc.nat(12)), ([g, room]) => {
    const bounded = g.channels.slice(0, 2).map(({ name, tokens }) => [name, tokens + 1 + room]);
    checkVariants(g, 2);
    checkVariants(g.withCapacities(new Map(bounded)), 2);
  }, 60);
  const serial = graph("g").actor("a").actor("b", { time: 2, concurrency: 1 }).channel("a", "b", { produce: 3 });
  assertEquals(serial.virtualDag().predecessors("b[2]"), ["a", "b[1]"]);
  assertEquals(figure5.withCapacities({ "B->D": 6 }).virtualDag().predecessors("B[1]"), ["D[0]"]);
});

Deno.test("setters, getters, configuration actors and subgraphs without actors pass dependencies on", () => {
  const wire = hierarchy("wire").input("in").output("out").channel("in", "out");
  const body = hierarchy("body").input("in").output("out").actor("x").channel("in", "x").channel("x", "out");
  const h = hierarchy("top").parameter("N", { setBy: "choose", value: 2 })
    .addActors(["choose", "set", "a", "get", "b"]).subgraph("w", wire).subgraph("s", body, { concurrency: 1 })
    .channel("a", "a", { tokens: 1, setter: "set", getter: "get" })
    .channel("a", "w").channel("w", "s", { capacity: 1 }).channel("s", "b", { consume: "N" });
  for (const execution of ["relaxed", "hierarchical"]) {
    const dag = h.virtualDag({ execution });
    assertEquals(dag.predecessors("a[0]"), ["choose", "set"]);
    assertEquals(dag.predecessors("get"), ["choose", "a[1]"]);
    assert(
      dag.predecessors("s[1]/x").includes("a[1]") && dag.predecessors("s[1]/x").includes("s[0]/x") && dag.verify(),
    );
  }
  checkVariants(h, 2);
  checkVariants(fir(), 3);
});

Deno.test("the explicit DAG has a node per firing, with forks and joins where firings share tokens", () => {
  const explicit = figure5.virtualDag().explicit();
  const count = (kind) => explicit.actors.filter((actor) => actor.kind === kind).length;
  assertEquals([count(undefined), count("fork"), count("join")], [7, 3, 2]);
  assert(
    Object.values(explicit.consistency().repetitions).every((firings) => firings === 1) && explicit.liveness().live,
  );
  const { variants } = figure5.virtualDag().compare({ processors: 2 });
  assertEquals(variants.map(({ nodes, makespan }) => [nodes, String(makespan)]), [[12, "4"], [2, "4"], [2, "4"]]);
});

Deno.test("empty, timeless, fractional, long and cut-short cases", () => {
  for (
    const model of [graph("empty"), hierarchy("empty"), graph("still").actor("a", { time: 0 }).actor("b", { time: 0 })]
  ) {
    assertEquals(checkVariants(model, 2).map(String), ["0", "0", "0"]);
    assert(model.virtualDag().compare().verify() && String(model.virtualDag().schedule()).includes("takes 0"));
  }
  assertEquals(
    String(figure5.withTimes({ B: 0.1, D: "1/3" }).virtualDag().schedule({ processors: 1 }).makespan),
    "49/30",
  );
  const names = Array.from({ length: 30_000 }, (_, i) => `a${i}`);
  const chain = graph("chain").addActors(names).addChannels(names.slice(1).map((from, i) => ({ from, to: names[i] })));
  assertEquals(Number(chain.virtualDag().schedule({ processors: 2 }).makespan), names.length);
  const wide = graph("wide").actor("a").actor("b").channel("a", "b", { produce: 5000 });
  const cut = wide.virtualDag().schedule({ timeLimit: 0 });
  assertEquals([cut.complete, cut.makespan, cut.deadlock, cut.verify()], [false, null, false, true]);
  assertStringIncludes(cut.finding, "cut short");
});

Deno.test("verify() rejects tampered schedules and dependencies", () => {
  const [{ top }, semantics] = [resolve(figure9().model), { execution: "relaxed", outputDelays: "fifo" }];
  for (const method of METHODS) {
    const { schedule } = runVariant(top, semantics, { method, processors: 2 }, Budget.unlimited());
    const { firings } = schedule;
    const [first, last] = [firings[0], firings.at(-1)];
    const refuses = (changes, words) =>
      assertThrows(() => verifyVariant(top, semantics, method, { ...schedule, ...changes }), VerificationError, words);
    const early = { ...last, processor: "spare", start: first.start, end: first.end };
    const others = {
      guarantee: "heuristic",
      processors: [...schedule.processors, "spare"],
      makespan: null,
      complete: false,
    };
    refuses({ ...others, firings: [...firings.slice(0, -1), early] }, "before its tokens");
    refuses({ firings: firings.map((firing) => ({ ...firing, processor: "p0" })) }, "no processor to itself");
    refuses({ firings: firings.slice(1) }, "lacks a firing");
    refuses({ makespan: schedule.makespan.sub(1) }, "the schedule takes");
  }
  const traced = explicitDag(top, { ...semantics, execution: "hierarchical" });
  assertThrows(() => verifyPredecessors(virtualDag(top), semantics, 19n, traced), VerificationError, "other firings");
});
