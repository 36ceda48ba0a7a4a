import { graph, mapping, platform, Rational, VerificationError } from "../../../mod.ts";
import { verifySchedule } from "../../../lib/analysis/resources/verify_schedule.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { bestBound, completes } from "../../oracles/resources.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { example, pooled } from "./cases.ts";

const repetitionsOf = (model) => Object.values(model.consistency().repetitions);
const vector = ({ stamps }) => stamps.flatMap(({ count, time }) => Array(count).fill(time ?? "ε")).join(" ");

Deno.test("replay() gives the paper's stamps, with units that are as new as possible", () => {
  const early = example(5, 2).replay("A A B");
  assertEquals(early.firings.map(({ start }) => `${start}`), ["0", "1", "2"]);
  assertEquals(vector(early), "2 4 4 4 4 ε 4");
  const third = example(9, 3).replay("A^3 B^2 C");
  assertEquals(vector(third), "ε ε 4 4 6 6 6 8 8 ε 3 8");
  assertEquals(third.usage, { memory: 7, processors: 2 });
  const stuck = example(5, 2).replay("A^3");
  assertEquals(stuck.shortages, [{ actor: "A", kind: "pool", name: "memory", missing: 1 }]);
  assert(early.verify() && third.verify() && stuck.verify());
});

Deno.test("the truncated-search bound needs every used unit to have been used before", () => {
  const run = (iterations) => example(5, 2).replay(`(A A B A B C)^${iterations}`);
  assertEquals(run(1).firings.slice(3).map(({ end }) => `${end}`), ["5", "7", "9"]);
  assertEquals(run(2).bound, null);
  assertEquals([`${run(3).bound.period}`, run(3).verify()], ["8", true]);
});

Deno.test("the example has its known periods, and interleaving iterations beats one of them", () => {
  const period = (memory, processors, method = "iteration", concurrency = 1) => {
    const result = example(memory, processors, concurrency).throughput({ method });
    assert(result.verify() && result.exhaustive && result.complete);
    return String(result.period);
  };
  assertEquals([4, 5, 6, 7, 8, 9].map((memory) => period(memory, 3)), ["null", "8", "7", "5", "5", "4"]);
  assertEquals([5, 6, 7].map((memory) => period(memory, 2)), ["8", "7", "5"]);
  assertEquals([period(9, 1), period(8, 3, "iteration", Infinity)], ["9", "4"]);
  assertEquals(["iteration", "time", "combined"].map((method) => period(9, 2, method)), ["5", "9/2", "9/2"]);
});

Deno.test("pruning loses nothing against all orders and all choices of units at equal depth", () => {
  const tiny = pooled({ concurrency: [1, 1, Infinity] }, 4).filter((model) =>
    model.consistency().repetitionSum <= 4 && model.capacities.memory <= 5
  );
  forAll(tiny, (model) => {
    const repetitions = repetitionsOf(model);
    const best = bestBound(model.model, repetitions, 2);
    const result = model.throughput({ method: "iteration", depth: 2 });
    result.verify();
    if (best !== null) assert(Number(result.period) <= best + 1e-9, `${result.period} against ${best}`);
  }, 120);
});

Deno.test("every method's schedule replays, and liveness agrees with trying all orders", () => {
  forAll(fc.tuple(pooled({ maxActors: 4, maxCycles: 3 }), fc.constantFrom("iteration", "time")), ([model, method]) => {
    const [liveness, result] = [model.liveness(), model.throughput({ method, stateLimit: 400 })];
    assert(liveness.verify() && result.verify());
    assertEquals(result.status === "live", liveness.live === true);
    if (liveness.live !== null) assertEquals(liveness.live, completes(model.model, repetitionsOf(model), 2));
  }, 150);
});

Deno.test("so do pools whose units pass between any actors, also backwards and between unconnected ones", () => {
  const pairs = fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { minLength: 2, maxLength: 3 });
  forAll(fc.tuple(graphs({ maxActors: 4, maxCycles: 2, shape: "any" }), pairs, fc.nat(7)), ([g, passes, capacity]) => {
    const [{ repetitions }, claim, release] = [g.consistency(), {}, {}];
    for (const [from, to] of passes.map((pair) => pair.map((k) => g.actors[k % g.actors.length].name))) {
      claim[from] = (claim[from] ?? 0) + repetitions[to];
      release[to] = (release[to] ?? 0) + repetitions[from];
    }
    const model = g.pool("p", { capacity, claim, release });
    const [liveness, result] = [model.liveness(), model.throughput({ stateLimit: 300 })];
    assert(model.consistency().verify() && liveness.verify() && result.verify());
    if (liveness.live !== null) assertEquals(liveness.live, completes(model.model, repetitionsOf(model), 2));
  }, 150);
});

Deno.test("a pool with one claimer and one releaser is a back edge", () => {
  forAll(fc.tuple(graphs({ maxActors: 4 }), fc.nat(9), fc.nat(9), fc.nat(30)), ([g, i, j, capacity]) => {
    const [from, to] = [i, j].map((k) => g.actors[k % g.actors.length].name);
    const { [from]: consume, [to]: produce } = g.consistency().repetitions;
    const pool = g.pool("p", { capacity, claim: { [from]: produce }, release: { [to]: consume } }).throughput();
    const edge = g.channel(to, from, { produce: consume, consume: produce, tokens: capacity }).throughput();
    assertEquals([String(pool.period), pool.guarantee, pool.verify()], [String(edge.period), "exact", true]);
  }, 120);
});

Deno.test("a pool of processors never beats optimalSchedule(), and nearly always meets it", () => {
  let [runs, met] = [0, 0];
  forAll(graphs({ maxActors: 3, maxCycles: 2, minTime: 1, shape: "strong", concurrency: [1] }), (g) => {
    const optimal = mapping(g, platform("duo").processors(2)).optimalSchedule({ timeLimit: 5 });
    if (!optimal.period || !optimal.complete) return;
    const { period } = g.pool("cpu", { capacity: 2, hold: 1 }).throughput({ stateLimit: 3000 });
    assert(period.ge(optimal.period));
    [runs, met] = [runs + 1, met + Number(period.eq(optimal.period))];
  }, 40);
  assert(runs > 10 && met >= 0.9 * runs, `${met} of ${runs}`);
});

Deno.test("a model can be live only because iterations overlap", () => {
  // Each firing of b frees one unit and a needs two, so b must first run for the second iteration too.
  const model = graph().addActors(["a", "b", "c"]).channel("a", "b", { tokens: 2 }).channel("a", "c")
    .pool("m", { capacity: 2, occupied: 2, claim: { a: 2 }, release: { a: 1, b: 1 } });
  const [liveness, result] = [model.liveness(), model.throughput()];
  assert(liveness.live && liveness.order.endsWith(")*") && liveness.verify());
  assertEquals([`${result.period}`, result.verify()], ["2", true]);
});

Deno.test("times stay exact as decimals and beyond 2^53, and odd graphs get answers", () => {
  const period = (g, capacity = 2) => {
    const result = g.pool("cpu", { capacity, hold: 1 }).throughput();
    result.verify();
    return String(result.period);
  };
  const pair = (a, b) => graph().actor("__proto__", { time: a }).actor("b", { time: b });
  assertEquals(period(pair(0.1, 0.2), 1), "3/10");
  assertEquals(period(pair(2n ** 60n + 1n, 2n ** 60n + 1n).channel("__proto__", "b")), `${2n ** 60n + 1n}`);
  assertEquals([period(graph()), period(pair(0, 0)), period(pair(1, 1), 0)], ["0", "0", "null"]);
  assertEquals(`${pair(1, 1).pool("cpu", { hold: 1 }).throughput().period}`, "0");
});

Deno.test("a state limit gives the same answer every time, and no time gives no verdict", () => {
  const run = () => example(9, 2).throughput({ stateLimit: 20 });
  assertEquals(run().toJSON(), run().toJSON());
  assert(run().states <= 40 && !run().exhaustive && run().guarantee === "bound" && run().verify());
  const rushed = example(9, 2).throughput({ timeLimit: 0 });
  assertEquals([rushed.status, rushed.period, rushed.complete], ["unknown", undefined, false]);
});

Deno.test("the verifier rejects a schedule that is too fast, too large or incomplete", () => {
  const { schedule, period } = example(7, 2).throughput();
  const check = (model, changes = {}, claimed = period) =>
    verifySchedule(model.model, [3, 2, 1], { ...schedule, ...changes }, claimed);
  check(example(7, 2));
  assertThrows(() => check(example(6, 2)), VerificationError, 'pool "memory" falls short');
  assertThrows(() => check(example(7, 1)), VerificationError, 'pool "processors" falls short');
  assertThrows(() => check(example(7, 2), { cycle: schedule.cycle.slice(1) }), VerificationError, "does not hold");
  for (const faster of [Rational.of(4), Rational.ZERO]) {
    const duration = faster.mul(schedule.iterations);
    assertThrows(() => check(example(7, 2), { duration }, faster), VerificationError, "falls short");
  }
});

Deno.test("a pool that the depth leaves partly unused says so", () => {
  const wide = graph().actor("a").actor("b", { time: 10 }).channel("a", "b").pool("p", { capacity: 16, hold: 1 });
  assert(String(wide.throughput()).includes("a larger depth"));
  assert(wide.throughput({ depth: 8, stateLimit: 500 }).period.lt(wide.throughput().period));
});
