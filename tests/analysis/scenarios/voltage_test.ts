import { graph, ModelError, platform, Rational, scenarios, UsageError, VerificationError } from "../../../mod.ts";
import { convolution, twoModes } from "../../../examples/scenarios/mod.ts";
import { prepare } from "../../../lib/analysis/scenarios/prepare.ts";
import { quadraticEnergy } from "../../../lib/analysis/scenarios/voltage/energy.ts";
import { mapScenarios } from "../../../lib/analysis/scenarios/voltage/mapped.ts";
import { parametricFor, scaleVoltage } from "../../../lib/analysis/scenarios/voltage/scaling.ts";
import { verifyScaling } from "../../../lib/analysis/scenarios/voltage/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { matrixOf, worstRatio } from "../../oracles/scenarios.ts";
import { forAll } from "../../random.ts";
import { randoms, ring, transitionsAmong } from "./cases.ts";

const duo = (switchTime, levels = [1, 2, 3, 4, 5]) => platform().processors(2, { levels, switchTime });
const example = (switchTime, options?) =>
  twoModes().mapTo(duo(switchTime), { places: { a0: "p0", a1: "p1", a2: "p1" }, ...options });
const flat = (levels) => Object.values(levels).flatMap((row) => Object.values(row).map(Number));
const table = ([a, b, c, d], names = ["s1", "s2"]) => ({ [names[0]]: { p0: a, p1: b }, [names[1]]: { p0: c, p1: d } });
const pointsOf = (levels) =>
  levels.flatMap((a) => levels.flatMap((b) => levels.flatMap((c) => levels.map((d) => [a, b, c, d]))));

/** The period and the energy of every point of two equally likely scenarios on two processors. */
function enumerate(parts, orders, transitions, levels, switchTime) {
  return pointsOf(levels).map((point) => {
    let energy = 0;
    const steps = parts.map(({ g, times, counts, options }, s) => {
      const factor = (a) => point[2 * s + orders.findIndex((order) => order.includes(a))];
      times.forEach((time, a) => energy += time * counts[a] / factor(a) ** 2 / 2);
      return {
        matrix: matrixOf(g.model, times.map((time, a) => time * factor(a)), counts, orders),
        reward: 1,
        ...options,
      };
    });
    const delay = (p, q, token) => p !== q && token >= steps[0].matrix.length - 2 ? switchTime : 0;
    return { point, energy, period: worstRatio(steps, transitions, delay) };
  });
}

Deno.test("the example has the printed critical cycles", () => {
  const [slowest, other] = [5, table([1, 2, 3, 1])].map((levels) => example(0).throughput({ levels }));
  assertEquals([Number(slowest.period), slowest.symbolicCycle.text], [85, "10 p[s1, p0] + 7 p[s1, p1]"]);
  assertEquals([Number(other.period), other.symbolicCycle.text], [32, "16 p[s1, p1]"]);
  assertEquals(
    example(1, { switching: "always" }).throughput({ levels: table([3, 4, 5, 5]) }).symbolicCycle.text,
    "16 p[s1, p1] + 1",
  );
  assert(slowest.verify() && other.verify());
});

Deno.test("the heuristic retraces the paper with the cycle's weights, and does better with the workload's", () => {
  for (const switching of ["change", "always"]) {
    const paper = example(1, { switching }).scaleVoltage({ period: 65, weights: "cycle" });
    assertEquals(paper.steps.map(({ repetition, from, to }) => [repetition, flat(from).join(""), flat(to).join("")]), [
      [1, "5555", "3555"],
      [1, "3555", "3455"],
      [2, "5455", "4355"],
    ]);
    assertEquals([Number(paper.period), paper.verify()], [61, true]);
  }
  const ours = example(0).scaleVoltage({ period: 65 });
  assertEquals([flat(ours.levels), Number(ours.period)], [[3, 4, 5, 5], 64]);
  const tied = (ties) =>
    flat(example(1).scaleVoltage({ period: 65, method: "exact", ties, energy: ({ level }) => level ** -2 }).levels);
  assertEquals([tied("first"), tied("last")], [[4, 3, 5, 5], [3, 4, 5, 5]]);
});

Deno.test("all 625 points of the example agree with enumeration, and each cycle bounds the others", () => {
  const parts = [["s1", [10, 7, 9]], ["s2", [8, 3, 8]]].map(([name, times]) => ({
    g: twoModes().graph(name),
    times,
    counts: [1, 1, 1],
  }));
  const all = enumerate(parts, [[0], [1, 2]], [[0, 0], [0, 1], [1, 0], [1, 1]], [1, 2, 3, 4, 5], 1);
  const [mapped, cycles] = [example(1), new Map()];
  for (const { point, period } of all) {
    const result = mapped.throughput({ levels: table(point) });
    assertEquals(Number(result.period), period);
    cycles.set(result.symbolicCycle.text, result.symbolicCycle);
  }
  const covers = (a, b) => a.point.every((level, i) => level >= b.point[i]);
  for (const one of all) {
    const values = [...cycles.values()].map(({ terms, constant, reward }) =>
      terms.reduce((sum, t) => sum + t.coefficient * table(one.point)[t.scenario][t.processor], +constant) / reward
    );
    assertEquals(Math.max(...values), one.period);
    assert(all.every((other) => !covers(one, other) || one.period >= other.period));
  }
  const feasible = all.filter(({ period }) => period <= 65);
  const maximal = feasible.filter((one) => !feasible.some((other) => other !== one && covers(other, one)));
  assertEquals(maximal.map(({ point }) => point.join("")), ["3455", "4355", "5255"]);
});

Deno.test("on random models the optimum is that of enumeration, and the other methods are feasible", () => {
  forAll(randoms, (random) => {
    const { parts, model } = ring(random, 2, () => ({ reward: random.int(1, 2) }));
    const [transitions, switchTime, levels] = [transitionsAmong(random, 2), random.int(0, 3), [1, 1.5, 3]];
    const orders = [[0, 2], Array(parts[0].counts[1]).fill(1)];
    const mapped = transitions.reduce((m, [p, q]) => m.transition(`s${p}`, `s${q}`), model)
      .mapTo(duo(switchTime, levels), { places: { b: "p1" }, orders: { s0: { p0: "a c" }, s1: { p0: "a c" } } });
    const all = enumerate(parts, orders, transitions, levels, switchTime);
    const period = Math.max(0, Math.round(random.pick(all).period) - random.int(0, 2));
    const least = Math.min(...all.filter((point) => point.period <= period).map(({ energy }) => energy));
    const [good, best] = ["heuristic", "exact"].map((method) =>
      mapped.scaleVoltage({ period, method, probabilities: { s0: 1, s1: 1 } })
    );
    assertEquals([good.feasible, best.feasible], [least < Infinity, least < Infinity]);
    if (least < Infinity) {
      assertAlmostEquals(best.energy, least);
      assert(good.energy >= least - 1e-9);
    } else assertEquals(Number(best.period), all[0].period);
    const baselines = ["static", "state-space"].map((method) => mapped.scaleVoltage({ period, method }));
    assert([good, best, ...baselines].every((result) => result.verify()));
  }, 15);
});

Deno.test("the energy is the mean of a long random run", () => {
  const mapped = twoModes().transition("s1", "s2").transition("s2", ["s1", "s2"]).mapTo(duo(1));
  assertAlmostEquals(mapped.scaleVoltage({ period: 50 }).probabilities.s1, 1 / 3);
  for (const method of ["heuristic", "state-space"]) {
    const result = mapped.scaleVoltage({ period: 50, method });
    assertAlmostEquals(result.sampleEnergy() / result.energy, 1, 0.01);
  }
});

Deno.test("clusters, fixed levels, coarser times and other energy models change the table as they should", () => {
  const mapped = example(1);
  const fixed = mapped.scaleVoltage({ period: 65, method: "static" });
  assertEquals(flat(fixed.levels), [3, 4, 3, 4]);
  assertEquals(flat(mapped.scaleVoltage({ period: 65, clusters: [["s1", "s2"]] }).levels), [3, 4, 3, 4]);
  const leaky = mapped.scaleVoltage({ period: 999, energy: ({ work, level }) => work * (level ** -2 + level / 4) });
  assertEquals([flat(leaky.levels), leaky.verify()], [[2, 2, 2, 2], true]);
  assertEquals(Number(twoModes().quantised(4).throughput().period), 20);
  const front = mapped.energyFront({ method: "exact" });
  assertEquals([front.points[0], front.points.at(-1)].map(({ period }) => Number(period)), [17, 85]);
  assert(front.verify() && front.points.every((point, i) => i === 0 || point.energy < front.points[i - 1].energy));
  assert(convolution(4).mapTo(duo(1, [1, 2])).scaleVoltage({ period: 15, method: "exact" }).verify());
});

Deno.test("an unreachable period, a spent budget and a deadlocking order are findings", () => {
  const missed = example(1).scaleVoltage({ period: 16 });
  assertEquals([missed.feasible, Number(missed.period), missed.verify()], [false, 17, true]);
  assertStringIncludes(missed.finding, "its fastest levels reach 17");
  const [rushed, unknown] = ["exact", "state-space"].map((method) =>
    example(1).scaleVoltage({ period: 65, method, timeLimit: 0 })
  );
  assertEquals([rushed.complete, rushed.guarantee, rushed.feasible, unknown.feasible], [
    false,
    "heuristic",
    true,
    null,
  ]);
  const stuck = example(1, { orders: { s2: { p1: "a2 a1" } } }).scaleVoltage({ period: 65 });
  assertStringIncludes(stuck.finding, "deadlocks in scenario s2");
  assert([rushed, unknown, stuck].every((result) => result.verify() && result.finding));
  assertEquals(scenarios().mapTo(duo(1)).scaleVoltage({ period: 1 }).energy, 0);
});

Deno.test("a mapping takes the times of each processor's type, and names a mistake", () => {
  const typed = scenarios().scenario("s", graph().actor("__proto__", { times: { arm: 9, dsp: 2 } }));
  const chip = platform().processor("cpu", { type: "arm" }).processor("fast", { type: "dsp" }).processor("io", {
    type: "dma",
  });
  assertEquals([Object.values(typed.mapTo(chip).places), Number(typed.mapTo(chip).throughput().period)], [["fast"], 2]);
  assertThrows(() => typed.mapTo(chip, { places: { ["__proto__"]: "io" } }), ModelError, 'no time for "io"');
  assertThrows(() => typed.mapTo(platform()), ModelError, "no processor");
  assertThrows(() => example(1, { orders: { s1: { p1: "a1" } } }), ModelError, '"a2" makes 1 firing');
  assertThrows(() => example(1, { orders: { s1: { p0: "a1" } } }), ModelError, "on both");
  assertThrows(() => example(1).throughput({ levels: { s1: 6 } }), UsageError, "1, 2, 3, 4 or 5");
  assertThrows(() => example(1).scaleVoltage({}), UsageError, "period is missing");
  assertThrows(() => example(1).scaleVoltage({ period: 65, energy: () => NaN }), UsageError, "option energy");
});

Deno.test("verify rejects wrong levels, energies and controllers", () => {
  const mapped = mapScenarios(prepare(twoModes().model), duo(1).model, {}, "test");
  const rejects = (method, change) => {
    const parametric = parametricFor(mapped, { method });
    const data = scaleVoltage(parametric, Rational.of(60), { method }, Budget.unlimited());
    const check = (claim) => verifyScaling(mapped, parametric.grouping, claim, quadraticEnergy);
    check(data);
    assertThrows(() => check({ ...data, ...change(data, parametric) }), VerificationError);
  };
  rejects("exact", ({ energy }) => ({ energy: energy / 2 }));
  rejects("exact", (_, parametric) => ({ levels: parametric.table([4, 4, 4, 4]) }));
  rejects("exact", () => ({ required: Rational.of(99) }));
  rejects("state-space", () => ({ required: Rational.of(40) }));
  rejects("state-space", ({ controller }) => ({ controller: { ...controller, moves: controller.moves.slice(0, -1) } }));
});
