import { graph, LimitError, Rational, UsageError, VerificationError } from "../../../mod.ts";
import { h263Decoder, modem, sampleRateConverter } from "../../../examples/models/mod.ts";
import { actorOrder } from "../../../lib/analysis/merging/heuristic.ts";
import { mergeFirings } from "../../../lib/analysis/merging/merge.ts";
import { slack } from "../../../lib/analysis/merging/slack.ts";
import { periodicTasks } from "../../../lib/analysis/merging/tasks.ts";
import { verifyMerge, verifySlack, verifyTasks } from "../../../lib/analysis/merging/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { isValidMerge, mergeByTrial, partitions } from "../../oracles/merging.ts";
import { fc, forAll, graphs } from "../../random.ts";

/** The example of Ali et al. (2017), as its prose determines it. */
const chain = graph("chain").actor("a").actor("b").actor("c").actor("d")
  .channel("a", "b", { produce: 3 })
  .channel("b", "c")
  .channel("c", "d", { consume: 3 })
  .channel("b", "b", { tokens: 1 });
const bounded = chain.withCapacities({ "a->b": 3, "b->c": 1, "c->d": 3 });
const limits = { period: 3, latency: 8 };
const column = (items, key) => items.map((item) => item[key]).join(" ");

Deno.test("the paper's example has its windows and its critical path", () => {
  const result = chain.slack({ latency: 8 });
  assertEquals(column(result.firings, "earliestStart"), "0 1 2 3 2 3 4 5");
  assertEquals(column(result.firings, "latestFinish"), "3 4 5 6 7 7 7 8");
  assertEquals(column(result.firings, "slack"), "2 2 2 2 4 3 2 2");
  assertEquals([String(result.criticalPath), result.path.join(" ")], ["6", "a_0 b_0 b_1 b_2 c_2 d_0"]);
  assert(result.verify() && result.feasible && !chain.slack({ latency: 5 }).feasible);
});

Deno.test("the paper's example merges to four nodes", () => {
  const result = chain.mergeFirings(limits);
  assertEquals([column(result.clusters, "name"), column(result.clusters, "time")], ["a_0 b_0-2 c_0-2 d_0", "1 3 3 1"]);
  assertEquals([result.after.criticalPath, result.graph.throughput().period].join(), "8,3");
  assertEquals(String(chain.mergeFirings({ ...limits, clusters: [["b_0", "b_1"]] }).after.criticalPath), "6");
  assert(result.verify());
});

Deno.test("the heuristic misses the optimum at latency 6, and latency 5 is a finding", () => {
  const nodes = (method) => [6, 7, 8].map((latency) => chain.mergeFirings({ period: 3, latency, method }).after.nodes);
  assertEquals([nodes("slack"), nodes("exhaustive")], [[7, 5, 4], [6, 5, 4]]);
  for (const [tight, words] of [[{ latency: 5 }, "critical path takes 6"], [{ period: 2 }, "period is 3"]]) {
    const result = chain.mergeFirings(tight);
    assertEquals([result.status, result.graph, result.verify()], ["infeasible", null, true]);
    assertStringIncludes(result.finding, words);
  }
});

Deno.test("small buffers make firings dependent", () => {
  const { before, after } = bounded.mergeFirings({ method: "exhaustive" });
  assertEquals([before.period, before.criticalPath, after.nodes].join(), "6,8,8");
  for (const pair of [["b_0", "b_1"], ["b_1", "b_2"]]) {
    const result = bounded.mergeFirings({ clusters: [pair] });
    assertEquals([result.status, result.cycle.length, result.verify()], ["unsafe", 2, true]);
  }
});

Deno.test("a safe merge is invalid if it mixes actors or misses a constraint", () => {
  const cases = [
    [{ clusters: [["a_0", "b_0"]] }, "a_0+b_0 mixes actors"],
    [{ clusters: [["c_0", "c_2"]], latency: 6 }, "critical path takes 7"],
    [{ clusters: [["c_0", "c_1"]], period: 1 }, "longer than the period"],
  ];
  for (const [options, words] of cases) {
    const result = chain.mergeFirings(options);
    assertEquals([result.status, result.verify()], ["invalid", true]);
    assertStringIncludes(result.finding, words);
  }
  assertThrows(() => chain.mergeFirings({ clusters: [["b_0", "b_0"]] }), UsageError, "twice");
  assertThrows(() => chain.mergeFirings({ clusters: [["b_3"]] }), Error, '"b_3"');
});

Deno.test("merges agree with trying every partition, and tasks keep every precedence", () => {
  const small = fc.oneof(
    graphs({ maxActors: 3, maxExtraChannels: 2, shape: "strong" }),
    graphs({ maxActors: 3, maxExtraChannels: 2, maxPhases: 2, maxCycles: 2 }),
  );
  forAll(fc.tuple(small, fc.nat(12), fc.nat(8)), ([g, morePeriod, moreLatency]) => {
    const { before } = g.mergeFirings({ clusters: [] });
    if (!before || before.nodes > 8) return;
    const limits = { period: before.period.add(morePeriod / 2), latency: before.criticalPath.add(moreLatency) };
    const [{ model }, { firings }] = [g.toHSDF(), g.slack()];
    const owners = firings.map(({ actor }) => Number(actor.slice(1)));
    const [filtered, greedy, best] = ["slack", "greedy", "exhaustive"].map((method) => {
      const result = g.mergeFirings({ ...limits, method });
      const groups = result.clusters.map((c) => c.firings.map((name) => firings.findIndex((f) => f.name === name)));
      assert(result.feasible && result.verify() && isValidMerge(model, groups, limits));
      return groups;
    });
    assertEquals(greedy, mergeByTrial(model, owners, actorOrder(g.model), limits));
    assert(!partitions(owners).some((groups) => groups.length < best.length && isValidMerge(model, groups, limits)));
    assert(best.length <= filtered.length && g.slack({ latency: limits.latency }).verify());
    assert(g.periodicTasks({ ...limits, period: limits.period.add("1/7") }).verify());
  }, 200);
});

Deno.test("the benchmarks merge fully only under a looser latency than the paper states", () => {
  for (const [g, nodes, path] of [[modem, 16, "39"], [sampleRateConverter, 6, "2439"]]) {
    const { after } = g.mergeFirings();
    assertEquals([after.nodes, String(after.criticalPath)], [nodes, path]);
  }
  assertEquals(h263Decoder.mergeFirings().after.nodes, 4);
});

Deno.test("the benchmarks have the paper's firings and edges, counting one edge per token", () => {
  const size = (
    g,
  ) => [g.consistency().repetitionSum, g.toSingleRate().model.channels.reduce((n, c) => n + c.produce[0], 0)];
  assertEquals([h263Decoder, modem, sampleRateConverter].map(size), [[1190, 2378], [48, 109], [612, 1633]]);
});

Deno.test("a graph with too many firings is refused", () => {
  const wide = graph("wide").actor("a").actor("b").channel("a", "b", { produce: 1e9 });
  assertThrows(() => wide.mergeFirings(), LimitError, "Use larger tokens");
});

Deno.test("huge and fractional times merge exactly", () => {
  for (const unit of [Rational.of(10n ** 30n + 1n), Rational.of(1, 7)]) {
    const scaled = chain.withTimes({ a: unit, b: unit, c: unit, d: unit });
    const nodes = (latency) => scaled.mergeFirings({ period: unit.mul(3), latency }).after.nodes;
    assertEquals([nodes(unit.mul(8)), nodes(unit.mul(8).sub("1/1000"))], [4, 5]);
  }
});

Deno.test("the empty graph, deadlock and a spent budget are findings", () => {
  const stuck = chain.channel("d", "a");
  for (
    const g of [graph("empty"), graph("lone").actor("a", { time: 0 }), stuck, stuck.channel("a", "d", { produce: 2 })]
  ) {
    const results = [
      g.slack(),
      g.mergeFirings({ method: "exhaustive" }),
      g.periodicTasks({ period: 1 }),
      g.mergeSweep(),
    ];
    for (const result of results) assert(result.verify() && result.finding.includes(g.name));
  }
  assertEquals(stuck.mergeFirings().status, "deadlock");
  const cut = chain.mergeFirings({ ...limits, timeLimit: 0 });
  assertEquals([cut.complete, cut.feasible, cut.after.nodes, cut.lowerBound], [false, true, 8, 4]);
});

Deno.test("a sweep runs from the throughput of the smallest buffers to the best", () => {
  const sweep = chain.mergeSweep();
  const curve = (sizing) => sweep.points.filter((point) => point.sizing === sizing);
  assertEquals(column(curve("unbounded"), "period"), "6 5 30/7 15/4 10/3 3");
  assertEquals([column(curve("unbounded"), "nodes"), curve("smallest")[0].nodes], ["4 4 4 4 4 4", 8]);
  assert(sweep.verify());
});

Deno.test("tasks share the slack, and a periodic iteration can outlast the critical path", () => {
  const { tasks } = chain.mergeFirings(limits).graph.periodicTasks({ period: 6, latency: 16 });
  assertEquals([column(tasks, "offset"), column(tasks, "deadline")], ["0 2 8 14", "2 6 6 2"]);
  const delayed = graph("delayed").actor("a", { time: 5 }).actor("b", { time: 5 }).channel("a", "b", { tokens: 1 });
  const result = delayed.periodicTasks({ period: 1, latency: 5 });
  assertEquals([String(delayed.slack().criticalPath), result.feasible, String(result.bestLatency)], ["5", false, "9"]);
  assertStringIncludes(chain.periodicTasks({ period: 2 }).finding, "allow 3 at best");
});

Deno.test("verify rejects tampered merges, windows and tasks", () => {
  const [{ model }, period, latency] = [chain, Rational.of(3), Rational.of(8)];
  const rejects = (verify, data) => assertThrows(() => verify(model, data), VerificationError);
  const merged = mergeFirings(model, { period, latency }, "slack", Budget.unlimited());
  const { data, reduced } = merged;
  const changes = [
    { constraints: { period, latency: period } },
    { after: { ...data.after, period: Rational.ONE } },
    { clusters: data.clusters.with(1, { ...data.clusters[1], firings: ["b_0", "b_1", "b_1"] }) },
    { status: "infeasible" },
  ];
  for (const change of changes) rejects(verifyMerge, { ...merged, data: { ...data, ...change } });
  rejects(verifyMerge, { data, reduced: { ...reduced, channels: reduced.channels.slice(1) } });
  const windows = slack(model, latency);
  rejects(verifySlack, { ...windows, latency: period });
  rejects(verifySlack, { ...windows, path: windows.path.slice(1) });
  const timed = periodicTasks(model, period, latency);
  rejects(verifyTasks, { ...timed, tasks: timed.tasks.with(0, { ...timed.tasks[0], deadline: period }) });
  rejects(verifyTasks, { ...timed, feasible: false, tasks: [] });
});

Deno.test("the figures show the graph before and after, and the windows", async () => {
  assertStringIncludes(await chain.mergeFirings(limits).svg(), "After merging: 4 nodes");
  assertStringIncludes(await chain.slack({ latency: 8 }).svg(), "critical path");
});
