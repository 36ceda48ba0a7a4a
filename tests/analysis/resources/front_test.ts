import { adrs, epsilonIndicator, graph, UsageError } from "../../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../../assert.ts";
import { forAll } from "../../random.ts";
import { example, pooled } from "./cases.ts";

const listed = ({ points }) => points.map(({ period, capacities }) => [period, ...Object.values(capacities)].join(" "));

Deno.test("the example's front has the paper's four periods, three of them on two processors", () => {
  const [iteration, combined] = ["iteration", "combined"].map((method) => example(9, 3).front({ method }));
  assertEquals(listed(iteration), ["9 5 1", "8 5 2", "7 6 2", "5 7 2", "4 9 3"]);
  assertEquals(listed(combined), ["9 5 1", "8 5 2", "7 6 2", "5 7 2", "9/2 9 2", "4 9 3"]);
  assertEquals(listed(example(undefined, undefined).front()), listed(combined));
  assert(iteration.verify() && combined.verify() && combined.at(-1).verify());
  assertEquals([`${combined.at(4).period}`, combined.at(4).guarantee], ["9/2", "exact"]);
  assertAlmostEquals(epsilonIndicator(iteration, combined), 10 / 9);
  assertAlmostEquals(adrs(iteration, combined), 1 / 54);
  assertEquals([epsilonIndicator(combined, iteration), adrs(combined, combined)], [1, 0]);
});

Deno.test("the grid covers throughput() at every capacity, and the bottleneck walk tries no more", () => {
  forAll(pooled({}, 6), (model) => {
    const [{ occupied, capacity }] = model.model.pools;
    const options = { stateLimit: 300, depth: 2 };
    const grid = { memory: { from: occupied, step: 1 }, processors: { from: 1 } };
    const [full, walked] = ["grid", "bottleneck"].map((dimensioning) =>
      model.front({ ...options, grid, dimensioning })
    );
    assert(full.verify() && walked.verify() && walked.configurations <= full.configurations);
    for (let memory = occupied; memory <= capacity; memory++) {
      const { period } = model.withCapacities({ memory }).throughput(options);
      const fitting = full.points.filter(({ capacities }) => capacities.memory <= memory);
      assertEquals(fitting.length > 0, !!period);
      if (period) assert(fitting.some((point) => point.period.le(period)));
    }
  }, 30);
});

Deno.test("one buffer as a pool has the front of bufferFront(), and a pool per channel adds dimensions", () => {
  const pair = graph("pair", { concurrency: 1 }).actor("a", { time: 1 }).actor("b", { time: 2 })
    .channel("a", "b", { name: "ab", produce: 2, consume: 3 });
  const [pooled, buffers] = [pair.sharedBuffer("memory").front(), pair.bufferFront()];
  assertEquals(listed(pooled), buffers.points.map(({ period, size }) => `${period} ${size}`));
  assertEquals([epsilonIndicator(pooled, buffers), adrs(buffers, pooled)], [1, 0]);
  const front = pair.actor("c", { time: 2 }).channel("b", "c", { name: "bc" })
    .sharedBuffer("x", { channels: ["ab"] }).sharedBuffer("y", { channels: ["bc"] }).pool("cpu", { hold: 1 }).front();
  assert(front.verify() && front.points.length > 3);
  assertEquals(Object.keys(front.rows()[0]), ["x", "y", "cpu", "period"]);
  assertThrows(() => adrs(front, pooled), UsageError, "Compare fronts of the same pools");
});

Deno.test("deadlock, inconsistency and a spent budget give fronts without points", () => {
  const stuck = example(4, 3).front();
  assertEquals([stuck.status, stuck.points, stuck.verify()], ["deadlock", [], true]);
  assertThrows(() => stuck.at(0), UsageError, "no points");
  const loop = graph().actor("a").channel("a", "a", { produce: 2, tokens: 1 }).pool("cpu", { hold: 1 }).front();
  assertEquals([loop.status, loop.verify()], ["inconsistent", true]);
  const rushed = example(9, 3).front({ timeLimit: 0 });
  assertEquals([rushed.status, rushed.complete], ["unknown", false]);
});

Deno.test("the indicators take plain points, with zeros and empty fronts", () => {
  assertEquals(epsilonIndicator([[2, 2]], [[4, 4], ["1/2", 8]]), 4);
  assertEquals([epsilonIndicator([[1, 1]], [[2, 4]]), adrs([[1, 1]], [[2, 4]])], [0.5, 0]);
  assertEquals([epsilonIndicator([[0, 1]], [[0, 1]]), epsilonIndicator([[1]], [[0]]), adrs([], [[1]])], [
    1,
    Infinity,
    Infinity,
  ]);
  assertThrows(() => adrs([[1]], []), UsageError, "no points");
  assertThrows(() => adrs([[1]], [[1, 2]]), UsageError, "1 and 2 objectives");
});
