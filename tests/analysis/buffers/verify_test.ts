import { bufferFront, minimalBuffers } from "../../../lib/analysis/buffers/front.ts";
import { verifyFront, verifyMinimalBuffers } from "../../../lib/analysis/buffers/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { graph, Rational, VerificationError } from "../../../mod.ts";
import { assertThrows } from "../../assert.ts";
import { phasedGraphs } from "../../oracles/liveness.ts";
import { fc, forAll } from "../../random.ts";

const { model } = graph("chain", { concurrency: 1 })
  .addActors([{ name: "a", time: 1 }, { name: "b", time: 2 }, { name: "c", time: 2 }])
  .channel("a", "b", { name: "x", produce: 2, consume: 3 })
  .channel("b", "c", { name: "y", produce: 1, consume: 2 });

Deno.test("verify() accepts fronts and minimal buffers under all options", () => {
  const choices = fc.record({
    existing: fc.constantFrom("replace", "limit"),
    unit: fc.constantFrom("tokens", "bytes"),
    tokenSize: fc.nat(2),
    period: fc.nat(40),
    maxSize: fc.nat(30),
  });
  const cases = fc.tuple(phasedGraphs({ maxActors: 3, maxExtraChannels: 1 }), choices);
  forAll(cases, ([plain, { tokenSize, period, maxSize, ...options }]) => {
    const g = plain.channels.length > 0 ? plain.withChannel("c0", { tokenSize }) : plain;
    g.bufferFront({ ...options, maxSize }).verify();
    g.minimalBuffers({ ...options, period }).verify();
  }, 60);
});

Deno.test("verify() rejects a front that was tampered with", () => {
  const data = bufferFront(model, {}, Budget.unlimited());
  const { points } = data;
  const rejects = (changes, reason) =>
    assertThrows(() => verifyFront(model, {}, { ...data, ...changes }), VerificationError, reason);
  verifyFront(model, {}, data);
  rejects({ points: points.with(0, { ...points[0], period: Rational.of(13, 2) }) }, "and not period 13/2");
  rejects({ points: points.with(0, { ...points[0], size: 5 }) }, "another size");
  rejects({ points: points.with(0, { ...points[0], capacities: { x: 3, y: 3 } }) }, "a capacity of 3");
  rejects({ points: points.with(0, { ...points[0], size: 7, capacities: { x: 5, y: 2 } }) }, "could be smaller");
  rejects({ points: points.toSpliced(1, 1) }, "size 8 reaches period 6");
  rejects({ points: points.slice(0, -1) }, "stops short");
  rejects({ points: points.toReversed() }, "does not improve");
  rejects({ bestPeriod: Rational.of(3) }, "the best period is 4");
  rejects({ status: "deadlock", points: [] }, "let the graph run");
  rejects({ status: "inconsistent", points: [] }, "is consistent");
  const possible = [{ size: 9, period: Rational.of(4) }];
  rejects({ points: [points[0], points[3]], proven: 1, possible, complete: false }, "size 8 reaches period 6");
});

Deno.test("verify() rejects minimal buffers that are too slow, too large or wrongly out of reach", () => {
  const { points } = bufferFront(model, {}, Budget.unlimited());
  const data = minimalBuffers(model, { period: Rational.of(6) }, Budget.unlimited());
  for (const [wrong, reason] of [[[points[0]], "outside"], [[points[2]], "misses"], [[], "stops short"]]) {
    assertThrows(() => verifyMinimalBuffers(model, {}, { ...data, points: wrong }), VerificationError, reason);
  }
});
