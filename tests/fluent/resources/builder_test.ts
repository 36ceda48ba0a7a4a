import { FileError, graph, ModelError, parse, UsageError } from "../../../mod.ts";
import { example } from "../../analysis/resources/cases.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { HOSTILE, imported } from "../../io/source/support.ts";

const pair = graph("pair").actor("a").actor("b").channel("a", "b", {
  name: "ab",
  produce: 2,
  consume: 3,
  tokens: 1,
  tokenSize: 8,
});

Deno.test("a change leaves the earlier model as it is", () => {
  const first = example(5, 2);
  const second = first.withCapacities({ memory: Infinity }).pool("bus", { capacity: 1, hold: { A: 1 } });
  assertEquals(first.capacities, { memory: 5, processors: 2 });
  assertEquals(second.capacities, { memory: Infinity, processors: 2, bus: 1 });
});

Deno.test("a shared buffer counts initial tokens, in tokens or bytes", () => {
  const least = (unit) => pair.sharedBuffer("m", { unit }).front().points[0].capacities.m;
  assertEquals([least("tokens"), least("bytes")], [4, 32]);
});

Deno.test("an unbalanced pool is a finding of consistency(), and an error of the other questions", () => {
  const leaky = pair.pool("m", { capacity: 9, claim: { a: 2 }, release: { b: 2 } });
  const { consistent, unbalanced } = leaky.consistency();
  assertEquals([consistent, unbalanced, leaky.consistency().verify()], [
    false,
    { pool: "m", claimed: 6, released: 4 },
    true,
  ]);
  for (const question of ["liveness", "throughput", "front"]) {
    const message = `${question}(): pool "m" is unbalanced: an iteration claims 6 (by "a") but releases 4 (by "b")`;
    assertThrows(() => leaky[question](), ModelError, message);
  }
});

Deno.test("a pool ties the rates of unconnected actors", () => {
  const apart = graph("apart", { concurrency: 1 }).addActors(["a", "b", "c"]);
  const tied = apart.pool("m", { capacity: 4, claim: { a: 2 }, release: { b: 3 } });
  assertEquals([tied.consistency().repetitions, tied.consistency().verify()], [{ a: 3, b: 2, c: 1 }, true]);
  assertEquals([`${tied.throughput().period}`, tied.throughput().verify()], ["3", true]);
  assertThrows(
    () => apart.pool("m", { claim: { a: 1, c: 1 }, release: { b: 3 } }).consistency(),
    ModelError,
    "Join the parts",
  );
});

Deno.test("bad input names the place and the remedy", () => {
  assertThrows(
    () => pair.pool("m", { claim: { A: 1 } }),
    ModelError,
    'pool("m"): unknown actor "A". Did you mean "a"?',
  );
  assertThrows(() => pair.pool("m", { size: 1 }), UsageError, 'Did you mean "capacity"?');
  assertThrows(() => pair.pool("m", { capacity: 1 }), UsageError, "no actor uses the pool");
  assertThrows(() => pair.pool("m", { hold: 1 }).sharedBuffer("m"), ModelError, "exists already");
  assertThrows(() => pair.sharedBuffer("m", { capacity: 0 }), ModelError, "in use at the start");
  assertThrows(() => graph().actor("a", { time: [1, 2] }).pool("m", { hold: 1 }), ModelError, "single phase");
  assertThrows(() => example(5, 2).withCapacities({ memroy: 1 }), ModelError, 'Did you mean "memory"?');
  assertThrows(() => example(5, 2).front({ grid: { memory: { from: 9, to: 5 } } }), UsageError, "Swap the two");
  assertThrows(() => example(5, 2).replay("A D"), ModelError, 'unknown actor "D"');
});

Deno.test("JSON and source rebuild the model, whatever its names", async () => {
  const odd = HOSTILE.reduce(
    (model, name) =>
      model.pool(name, { capacity: 3, occupied: 1, claim: new Map([[name, 1]]), hold: new Map([["7", 1]]) }),
    graph().addActors(HOSTILE),
  );
  for (const model of [example(5, undefined), odd]) {
    assertEquals(parse(JSON.stringify(model)).model, model.model);
    const source = model.toSource();
    assertEquals((await imported(source)).default.model, model.model);
  }
  const broken = JSON.stringify(example(5, 2)).replace('"claim":{"A"', '"claim":{"Z"');
  assertThrows(() => parse(broken), FileError, 'pools[0]: unknown actor "Z"');
});

Deno.test("models and answers draw themselves, and names stay text", async () => {
  const model = pair.withConcurrency(1).sharedBuffer("<b>m", { capacity: 20 }).pool("period", { capacity: 2, hold: 1 });
  const front = model.front();
  assertStringIncludes(await front.at(-1).svg(), "period 2");
  for (const shown of [model, model.liveness(), model.replay("a b b"), model.throughput(), front]) {
    const svg = await shown.svg();
    assert(svg.includes("&lt;b&gt;m") && shown.rows().length > 0);
    assertFalse(svg.includes("<b>"));
  }
});
