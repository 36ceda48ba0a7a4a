import { bottlenecks } from "../../../lib/analysis/bottlenecks/bottlenecks.ts";
import { verifyBottlenecks } from "../../../lib/analysis/bottlenecks/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { graph, Rational, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { oraclePeriod } from "../../oracles/self_timed.ts";
import { forAll, graphs } from "../../random.ts";

const mixer = graph("mixer", { concurrency: 1 }).actor("a", { time: 100 }).actor("b", { time: 300 })
  .channel("a", "b", { name: "ab", produce: 20, consume: 50 });
const summary = ({ least, most, best, bestPeriod }) => [least, most, best, bestPeriod].join(" ");

Deno.test("the best change stops where the next cycle takes over", () => {
  const result = mixer.bottlenecks();
  assertEquals([summary(result.times.a), summary(result.times.b)], ["0 120 100 600", "300 300 250 500"]);
  assertEquals(String(result.improved.throughput().period), "500");
  assertStringIncludes(result.finding, "cutting the time of b from 300 to 250");
  assertStringIncludes(result.improved.bottlenecks().finding, "No single change");
  assertEquals(result.improved.bottlenecks().best, null);
});

Deno.test("a capacity has a range with the same period, and a least value with the best", () => {
  assertEquals(summary(mixer.withCapacities({ ab: 75 }).bottlenecks().capacities.ab), "70 79 110 600");
  assertEquals(summary(mixer.withCapacities({ ab: 2 ** 20 }).bottlenecks().capacities.ab), "110 Infinity 1048576 600");
  const free = graph().actor("a", { time: 2 }).actor("b").channel("a", "b", { name: "ab", capacity: 1 });
  assertEquals(summary(free.bottlenecks().capacities.ab), "1 1 Infinity 0");
});

Deno.test("times agree with the oracle on both sides of each limit", () => {
  forAll(graphs({ maxActors: 4, maxCycles: 3 }), (g) => {
    for (const { name, most, best, bestPeriod, gain } of Object.values(g.bottlenecks().times)) {
      const at = (time) => Rational.from(oraclePeriod(g.withTimes({ [name]: time }).model));
      const edge = gain.gt(0) ? best : most;
      assert(at(0).eq(bestPeriod) && at(edge ?? 40).eq(bestPeriod));
      if (edge) assert(at(edge.add("1/4")).gt(bestPeriod));
    }
  }, 60);
});

Deno.test("capacities agree with trying every value on the oracle", () => {
  forAll(graphs({ maxActors: 3, maxCycles: 3, maxPhases: 2, minTime: 1, concurrency: [1] }), (open) => {
    const g = open.withCapacities(open.minimalBuffers().capacities ?? {});
    for (const { name, value, least, most, best, bestPeriod, gain } of Object.values(g.bottlenecks().capacities)) {
      const { tokens } = g.channels.find((channel) => channel.name === name);
      for (let size = Math.max(1, tokens); size <= Math.max(best, value) + 1; size++) {
        const period = String(oraclePeriod(g.withCapacities({ [name]: size }).model));
        assertEquals(period === String(bestPeriod.add(gain)), least <= size && size <= most);
        if (gain.gt(0)) assertEquals(period === String(bestPeriod), size >= best);
      }
    }
  }, 50);
});

Deno.test("levers of cyclo-static graphs verify", () => {
  forAll(graphs({ maxPhases: 3, shape: "any" }), (g) => {
    assert(g.bottlenecks().verify());
    assert(g.withCapacities(g.liveCapacities({ method: "potentials" }).capacities ?? {}).bottlenecks().verify());
  }, 40);
});

Deno.test("verify() rejects a limit that is off by a little", () => {
  const { model } = mixer.withCapacities({ ab: 120 });
  const { data } = bottlenecks(model, Budget.unlimited());
  const tampered = (name, change) => ({
    ...data,
    levers: data.levers.map((lever) => lever.name === name ? { ...lever, ...change(lever) } : lever),
  });
  const wrong = [
    tampered("a", ({ most }) => ({ most: most.sub("1/1000000") })),
    tampered("a", () => ({ most: null })),
    tampered("b", ({ best }) => ({ best: best.add("1/1000") })),
    tampered("ab", ({ least }) => ({ least: least + 1 })),
    { ...data, levers: data.levers.slice(1) },
  ];
  verifyBottlenecks(model, data);
  for (const claim of wrong) assertThrows(() => verifyBottlenecks(model, claim), VerificationError);
});

Deno.test("odd graphs give findings, and a limit gives an incomplete answer", () => {
  assertEquals(graph().bottlenecks().levers, []);
  assertEquals(graph().actor("__proto__", { time: 0.1 }).bottlenecks().times["__proto__"].most, null);
  assertStringIncludes(mixer.withCapacities({ ab: 50 }).bottlenecks().finding, "deadlocks");
  assertEquals(mixer.channel("a", "b").bottlenecks().status, "inconsistent");
  assertEquals(String(mixer.withTimes({ b: 10n ** 20n }).bottlenecks().times.a.most), String(4n * 10n ** 19n));
  const cut = mixer.bottlenecks({ timeLimit: 1e-9 });
  assertFalse(cut.complete);
  assertEquals(cut.guarantee, "bound");
});
