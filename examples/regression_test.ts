/**
 * Guards a design with `deno test`, which needs no flags for this file. Copy it and put in your own models.
 * After an intended change, renew the baseline with `deno run --allow-read --allow-write examples/regression_test.ts`.
 */
import { graph, mapping, platform } from "../mod.ts";
import {
  assertBaseline,
  assertBuffers,
  assertDeadline,
  assertFits,
  assertLatency,
  assertLive,
  assertPeriod,
  recordBaseline,
} from "../testing.ts";
import { h263Decoder } from "./models/mod.ts";
import baseline from "./regression_baseline.json" with { type: "json" };

const decoder = h263Decoder.withCapacities({ vld2iq: 618, iq2idct: 2, idct2mc: 604 });

const controller = mapping(
  graph("control").actor("sense", { bestTime: 1, time: 5 }).actor("act", { time: 2 }).channel("sense", "act"),
  platform("duo").processors(2).memory("ram").bus("bus", { latency: 3 }),
).assign({ sense: "p0", act: "p1" }).storeAll("ram").trigger("control", { period: 20 });

Deno.test("the decoder never deadlocks", () => assertLive(decoder));

Deno.test("it decodes 30 frames a second at 10 MHz", () => assertPeriod(decoder, { atMost: "10000000/30" }));

Deno.test("a frame is through in 36 ms", () => assertLatency(decoder, { from: "vld", to: "mc", atMost: 360_000 }));

Deno.test("its buffers take at most 80 kB", () => assertBuffers(decoder, { unit: "bytes", atMost: 80_000 }));

Deno.test("it fits in two clusters of 64 kB", () => {
  assertFits(mapping(decoder, platform("chip").clusters(2, { memory: 64_000 })));
});

Deno.test("the controller always acts within 15 cycles", () => assertDeadline(controller, 15));

Deno.test("the decoder is no worse than its baseline", () => assertBaseline({ decoder }, baseline));

if (import.meta.main) recordBaseline({ decoder }, new URL("./regression_baseline.json", import.meta.url));
