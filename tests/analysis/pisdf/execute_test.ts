import * as examples from "../../../examples/hierarchies/mod.ts";
import { execute } from "../../../lib/analysis/pisdf/execute.ts";
import { verifyRun } from "../../../lib/analysis/pisdf/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { hierarchy, ModelError, VerificationError } from "../../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../../assert.ts";
import { build, hierarchies, interpret, mix } from "../../oracles/hierarchy.ts";
import { fc, forAll } from "../../random.ts";

const { adderActors, cascadeActors, cascadeAdder, fir, firActors, idct2d, idctActors, sequentialAdder } = examples;
const range = (n) => Array.from({ length: n }, (_, i) => i);
const total = (values) => values.reduce((a, b) => a + b, 0);

Deno.test("a run gives every firing the tokens that the interpreter does, under every persistence", () => {
  forAll(fc.tuple(hierarchies(), fc.constantFrom("multiple", "cover")), ([spec, totals]) => {
    const [h, firings] = [build(spec, { totals }), []];
    const record = (
      inputs,
      { actor, produce },
    ) => (firings.push(`${actor} ${inputs.join(" ")}`), mix(actor, inputs, produce));
    const actors = new Map(h.workload().shares.filter(({ subgraph }) => !subgraph).map(({ path }) => [path, record]));
    const [run, expected] = [h.execute({ iterations: 3, actors }), interpret(spec, { iterations: 3, totals })];
    assertEquals(run.status, expected ? "completed" : "failed");
    if (expected) assertEquals(firings.sort(), expected.firings);
    assert(run.verify());
  }, 100);
});

Deno.test("two passes of rows and transposition equal the direct two-dimensional inverse DCT", () => {
  const { clip: _clip, ...actors } = idctActors;
  const block = range(64).map((i) => (i * 37) % 101 - 50);
  const { outputs } = idct2d.execute({ inputs: { blockIn: block }, actors });
  const wave = (x, u) => Math.cos((2 * x + 1) * u * Math.PI / 16) / (u === 0 ? Math.sqrt(8) : 2);
  for (const i of range(64)) {
    assertAlmostEquals(
      outputs.blockOut[i],
      total(block.map((v, k) => v * wave(i >> 3, k >> 3) * wave(i & 7, k & 7))),
      1e-12,
    );
  }
});

Deno.test("the cascade adder pairs 6, 4 and 2 of seven tokens, and always adds N - 1 times", () => {
  const pattern = (N) =>
    cascadeAdder.withParameters({ N }).toStatic().toJSON().channels.find(({ name }) => name === "mux->add").produce;
  assertEquals([pattern(7), pattern(8)], [[6, 4, 2], [8, 4, 2, 0]]);
  for (const N of [...range(40).slice(2), 511, 512, 513, 1999]) assertEquals(total(pattern(N)), 2 * (N - 1));
  assertEquals([cascadeAdder, sequentialAdder].map((h) => String(h.withParameters({ N: 16 }).latency().latency)), [
    "4",
    "16",
  ]);
});

Deno.test("both adders give the sum in every firing, and the filter a convolution", () => {
  for (const [adder, actors] of [[sequentialAdder, adderActors], [cascadeAdder, cascadeActors]]) {
    for (const N of [2, 3, 7, 8, 13]) {
      const x = range(2 * N).map((i) => i * i % 17);
      const sums = adder.withParameters({ N }).execute({ iterations: 2, inputs: { in: x }, actors }).outputs.sum;
      assertEquals(sums, [total(x.slice(0, N)), total(x.slice(N))]);
      const coefs = range(N).map((k) => k + 2);
      const inputs = { x, coefs: x.flatMap(() => coefs) };
      const run = fir(adder).withParameters({ taps: N }).execute({
        iterations: x.length,
        inputs,
        actors: { ...actors, ...firActors },
      });
      assertEquals(run.outputs.y, x.map((_, n) => total(coefs.map((c, k) => c * (x[n - k] ?? 0)))));
    }
  }
});

const filter = hierarchy("filter").parameter("N", { setBy: "setN" })
  .input("cores").input("in", { rate: 6 }).output("out", { rate: 6 }).addActors(["setN", "kernel"])
  .channel("cores", "setN").channel("in", "kernel", { consume: "6 / N" }).channel("setN", "kernel")
  .channel("kernel", "out", { produce: "6 / N" });
const slicing = {
  setN: ([[n]], { set }) => (set("N", n), [[10 * n]]),
  kernel: ([slice, [tag]]) => [slice.map(() => tag)],
};

Deno.test("a configuration actor fires first and once, sets its parameter, and has its output replayed", () => {
  const run = filter.execute({ iterations: 2, inputs: { cores: [2, 3], in: range(12) }, actors: slicing });
  assertEquals(run.trace, ["setN", "kernel", "kernel", "setN", "kernel", "kernel", "kernel"]);
  assertEquals(run.outputs.out, [...range(6).fill(20), ...range(6).fill(30)]);
  assertEquals(run.configurations.map(({ parameters }) => Number(parameters.N)), [2, 3]);
  const fixed = filter.withParameters({ N: 3 }).withTimes({ setN: 5 });
  assertEquals([String(fixed.latency().latency), fixed.flatten().consistency().repetitions.kernel], ["6", 3]);
});

Deno.test("a configuration that is not schedulable ends the run", () => {
  const run = filter.execute({ iterations: 3, inputs: { cores: [2, 4, 3], in: range(18) }, actors: slicing });
  assertEquals([run.status, run.iterations, run.outputs.out.length, run.configurations.at(-1).status], [
    "failed",
    1,
    6,
    "invalid",
  ]);
  assert(run.verify() && run.finding.includes("N = 4"));
  assertEquals(hierarchy("long").actor("a").execute({ iterations: 1e12, timeLimit: 0.02 }).status, "stopped");
});

Deno.test("the last token at a configuration output sets the parent's parameter, which is static one level down", () => {
  const chooser = hierarchy("chooser").configOutput("n").addActors(["go", "count"])
    .channel("go", "count", { produce: 3 }).channel("count", "n");
  const body = hierarchy("body").configInput("N").input("in", { rate: "N" }).actor("x").channel("in", "x");
  const h = hierarchy("top").parameter("N", { setBy: "choose" }).subgraph("choose", chooser).actor("a").subgraph(
    "h",
    body,
  )
    .channel("a", "h", { produce: "N" });
  assertEquals(h.execute({ actors: { count: (_, { firing }) => [[firing + 2]] } }).firings["h/x"], 4);
  assertEquals(h.execute({ iterations: 3, configure: { N: [1, 5] } }).firings["h/x"], 7);
  assert(h.withParameters({ N: 2 }).latency().verify() && h.withParameters({ N: 2 }).latency().latency.eq(4));
});

Deno.test("setters, getters, initial values and the special actors move the right tokens", () => {
  const h = hierarchy("shift").input("x", { rate: 3 }).input("seed", { rate: 2 }).output("y", { rate: 3 }).output(
    "rest",
    { rate: 2 },
  )
    .actor("fork", { kind: "fork" }).actor("join", { kind: "join" })
    .channel("x", "fork", { consume: 3, tokens: 2, setter: "seed", getter: "rest" })
    .channel("fork", "join", { produce: 2, consume: 2, toPort: { rank: 1 } })
    .channel("fork", "join", { name: "odd", tokens: 1, toPort: { rank: 0 } }).channel("join", "y", { produce: 3 });
  const run = h.execute({ inputs: { x: [1, 2, 3], seed: [8, 9] }, tokens: { odd: [7] } });
  assertEquals(run.outputs, { y: [7, 8, 9], rest: [2, 3] });
});

Deno.test("mistakes in a run's options and behaviours are named", () => {
  const inputs = { cores: [2], in: range(6) };
  const run = (options) => () => filter.execute({ inputs, ...options });
  assertThrows(run({ actors: { kernal: () => {} } }), ModelError, 'Did you mean "kernel"?');
  assertThrows(run({ iterations: 2 }), ModelError, 'input "cores" takes 1 tokens per iteration');
  assertThrows(run({}), ModelError, 'is set by "setN" at run time');
  assertThrows(
    run({ actors: { ...slicing, kernel: () => [[1]] } }),
    ModelError,
    'actor "kernel" gave arrays of [1] tokens',
  );
  assertThrows(run({ actors: { ...slicing, kernel: (_, { set }) => set("N", 1) } }), ModelError, 'may not set "N"');
});

Deno.test("verify rejects a firing order that lacks tokens", () => {
  const h = hierarchy("pair").addActors(["a", "b"]).channel("a", "b");
  const none = new Map();
  const { data, witnesses } = execute(h.model, {
    iterations: 1,
    actors: none,
    inputs: none,
    tokens: none,
    configure: none,
  }, Budget.unlimited());
  assertThrows(() => verifyRun(data, [{ ...witnesses[0], order: [1, 0] }]), VerificationError, "lacks tokens");
  assertThrows(() => verifyRun({ ...data, status: "failed" }, witnesses), VerificationError);
});
