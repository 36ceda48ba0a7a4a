import { cascadeAdder, fir, idct2dClip, pusch, sequentialAdder } from "../../../examples/hierarchies/mod.ts";
import { quasiStaticSchedule } from "../../../lib/analysis/pisdf/quasi_static.ts";
import { schedulability, verifySchedulability } from "../../../lib/analysis/pisdf/schedulability.ts";
import { verifyQuasiStatic } from "../../../lib/analysis/pisdf/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { graph, hierarchy, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { fc, forAll } from "../../random.ts";

const domain = [1, 2, 3, 4];
const ring = hierarchy("ring").parameter("P", { domain }).parameter("C", { domain }).addActors(["a", "b"])
  .channel("a", "b", { produce: "P", consume: "C" }).channel("b", "a", { produce: "C", consume: "P", tokens: 4 });

Deno.test("each configuration has the verdict of the plain graph with those numbers", () => {
  const result = ring.schedulability();
  assertEquals([result.schedulable, result.configurations.length, result.verify()], [false, 16, true]);
  for (const { parameters, status } of result.configurations) {
    const [P, C] = [Number(parameters.P), Number(parameters.C)];
    const plain = graph().addActors(["a", "b"]).channel("a", "b", { produce: P, consume: C })
      .channel("b", "a", { produce: C, consume: P, tokens: 4 });
    assertEquals(status, plain.liveness().live ? "schedulable" : "deadlock");
  }
  assertEquals(ring.withTokens({ "b->a": "P + C - gcd(P, C)" }).schedulability().schedulable, true);
  assertEquals(ring.withParameters({ P: 2 }).schedulability().configurations.length, 4);
});

Deno.test("PUSCH needs a check per value of each level, and not per combination", () => {
  const result = pusch.schedulability();
  assertEquals([result.schedulable, result.configurations.length], [true, 100 + 13]);
  assertStringIncludes(pusch.consistency().warnings[0], '"ConfigNbUE" sets nbUE at run time');
});

Deno.test("a missing domain or a limit leaves the verdict open", () => {
  const open = hierarchy("open").parameter("N", { setBy: "set" }).addActors(["set", "a", "b"]).channel("a", "b", {
    produce: "N",
  });
  assertEquals([open.schedulability().schedulable, open.schedulability().complete], [null, true]);
  assertStringIncludes(open.schedulability().warnings[0], "N is set at run time and has no domain");
  const cut = pusch.schedulability({ timeLimit: 0 });
  assertEquals([cut.schedulable, cut.complete, cut.verify()], [null, false, true]);
});

Deno.test("the quasi-static schedule of PUSCH is the one that Desnos prints", () => {
  const result = pusch.quasiStaticSchedule();
  assertEquals(result.listing.split("\n"), [
    "fire ConfigNbUE, which sets nbUE",
    "fire Converge",
    "repeat nbUE times",
    "  run decode",
    "    fire ConfigNbCB, which sets nbCB",
    "    fire KeepCurrentTones",
    "    fire PerUEProcess",
    "    repeat nbCB times",
    "      fire BitProcess",
    "      fire TurboDec",
    "    fire CrcCheck",
  ]);
  assert(result.verify() && result.guarantee === "exact");
});

Deno.test("the IDCT gets the loops of Piat's listing, and the filter a loop per tap", () => {
  const lines = (h) => h.quasiStaticSchedule().listing.split("\n").map((line) => line.trim());
  const loops = ["repeat 2 times", "fire mux", "repeat 8 times", "fire idct", "fire trans"];
  assertEquals(lines(idct2dClip), ["run idct2d", "fire trig", ...loops, "fire clip"]);
  assertEquals(lines(fir(sequentialAdder)).filter((line) => line.startsWith("repeat")), [
    "repeat taps times",
    "repeat N times",
  ]);
});

/** The firings that `steps` stand for. */
function unroll(steps, values) {
  return steps.flatMap((step) => {
    if (step.fire) return [step.fire];
    const count = Number(
      hierarchy().parameter("M", values.M).parameter("N", values.N).parameter("n", step.repeat).parameters.n,
    );
    return Array.from({ length: count }, () => unroll(step.steps, values)).flat();
  });
}

Deno.test("on chains whose rates divide each other, the loops fire what direct execution does", () => {
  const factor = fc.constantFrom("N", "M", "2", "N * M", "12 / N", "N + 1");
  forAll(fc.array(factor, { minLength: 1, maxLength: 2 }), (stages) => {
    // Each stage multiplies the count, and the way back divides it again.
    const rates = [...stages.map((f) => ({ produce: f })), ...stages.toReversed().map((f) => ({ consume: f }))];
    const h = hierarchy("chain").parameter("N", { domain: [1, 2, 3] }).parameter("M", { domain: [1, 2] })
      .addActors(Array.from({ length: rates.length + 1 }, (_, a) => `a${a}`))
      .addChannels(rates.map((rate, c) => ({ from: `a${c}`, to: `a${c + 1}`, ...rate })));
    const result = h.quasiStaticSchedule();
    assert(result.verify());
    for (const values of [1, 2, 3].flatMap((N) => [{ N, M: 1 }, { N, M: 2 }])) {
      assertEquals(unroll(result.steps, values).sort(), h.withParameters(values).execute().trace.toSorted());
    }
  }, 25);
});

Deno.test("where no loops are found, the result says why", () => {
  assertStringIncludes(ring.quasiStaticSchedule().reason, "is not schedulable with P = ");
  assertStringIncludes(ring.withTokens({ "b->a": 16 }).quasiStaticSchedule().reason, "do not divide each other");
  assertStringIncludes(cascadeAdder.quasiStaticSchedule().reason, "number of phases");
  const tight = ring.withParameters({ P: 2, C: 3 }).quasiStaticSchedule();
  assertEquals([tight.steps, tight.verify()], [null, true]);
  assertStringIncludes(tight.reason, '"b->a" has too few tokens');
});

Deno.test("verify rejects a wrong verdict and wrong loops", () => {
  const { data, instances } = schedulability(ring.model, Budget.unlimited());
  const configurations = data.configurations.map((entry) => ({ ...entry, status: "schedulable" }));
  assertThrows(
    () => verifySchedulability(instances, { ...data, schedulable: true, configurations }),
    VerificationError,
  );
  const found = quasiStaticSchedule(ring.withParameters({ P: 2, C: 1 }).model, Budget.unlimited());
  const steps = found.data.steps.toReversed();
  assertThrows(
    () => verifyQuasiStatic({ ...found.data, steps }, [{ ...found.claims[0], steps }]),
    VerificationError,
    "lacks tokens",
  );
});
