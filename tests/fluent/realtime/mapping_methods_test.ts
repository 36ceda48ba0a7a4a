import { jpegEncoder } from "../../../examples/models/jpeg_sobel.ts";
import {
  compareTimings,
  graph,
  LimitError,
  mapping,
  ModelError,
  parse,
  platform,
  timeSlots,
  UsageError,
} from "../../../mod.ts";
import { built, ends, randomDesign, scenario } from "../../analysis/realtime/designs.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { imported } from "../../io/source/support.ts";

const pair = graph("pair").actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b", {
  name: "ab",
  produce: 4,
  consume: 4,
});
const tiles = platform().processors(2).memory("ram");
const split = (chip, g = pair) => mapping(g, chip).assign({ a: "p0", b: "p1" });

Deno.test("each broken rule gets an error that names it", () => {
  const timed = (chip, g?) => () => split(chip, g).storeAll("ram").timing();
  const sides = tiles.bus("near", { connects: ["p0", "p1"], arbitration: "tdma" }).bus("far", { connects: ["ram"] });
  for (
    const [run, kind, text] of [
      [
        () => split(tiles.bus()).timing(),
        ModelError,
        'channel "ab" runs from "p0" to "p1", but is not mapped to a memory',
      ],
      [() => mapping(pair, tiles).assign("a", "p0").timing(), ModelError, '"b" is not mapped'],
      [
        timed(tiles.bus("bus", { connects: ["p0", "p1"] })),
        ModelError,
        'channel "ab" is stored in "ram", which no route reaches',
      ],
      [timed(sides.bridge("far", "near")), ModelError, "no route reaches"],
      [timed(sides.bridge("near", "far")), ModelError, 'overrun its slot on "near"'],
      [
        timed(tiles.bus("bus", { arbitration: "tdma", slot: 3, writeTime: 1 })),
        ModelError,
        'slot of 3, but writing channel "ab" takes up to 4',
      ],
      [timed(tiles.bus("bus", { masters: ["p0"] })), ModelError, 'is used by "p1"'],
      [timed(tiles.dma("dma", { payload: 3 })), ModelError, "packTransfers()"],
      [timed(tiles.bus(), pair.withTimes({ a: 0, b: 0 })), ModelError, "no time at all"],
      [timed(tiles.bus(), pair.withTimes({ a: 2 ** 50 })), LimitError, 'actor "a"'],
      [timed(tiles.bus(), pair.withCapacities({ ab: 2 ** 40 })), LimitError, 'channel "ab"'],
      [timed(tiles.bus(), pair.channel("a", "b", { produce: 2 })), ModelError, "timing()"],
      [timed(tiles.bus(), pair.withActor("a", { time: [1, 2] })), ModelError, "SDF"],
      [
        () => split(tiles.bus(), pair.actor("c").channel("c", "b")).assign("c", "p0").storeAll("ram").timing(),
        ModelError,
        'one source, but has "a" and "c"',
      ],
      [() => tiles.bus("bus", { readTime: [5, 2] }), UsageError, 'Bus "bus": readTime must be an interval'],
      [() => platform().processor("p", { driverTime: [2, 1] }), UsageError, "inverted"],
      [() => platform().processor("p", { pollTime: [0, 1] }), UsageError, "more than 0"],
      [() => tiles.bus("bus", { slot: 4 }), ModelError, "only TDMA"],
      [() => tiles.bus("bus", { masters: ["p9"] }), ModelError, '"p9"'],
      [() => tiles.bus().bridge("bus", "p0"), ModelError, "Name a bus"],
      [() => split(tiles).trigger("pair", { period: 4, jitter: 5 }), UsageError, "at most the period"],
      [() => split(tiles).trigger("piar", { period: 4 }), ModelError, 'Did you mean "pair"'],
      [() => scenario("S2").application("jpeg", { sink: "ABS" }), ModelError, "one application"],
      [() => scenario("S2").timing({ deadline: { jepg: 1 } }), ModelError, 'Did you mean "jpeg"'],
      [() => mapping([pair, pair], tiles), ModelError, "withName()"],
      [() => timeSlots({}), UsageError, "at least one"],
    ]
  ) assertThrows(run, kind, text);
});

Deno.test("applications keep their names, and clashing actors get theirs in front", () => {
  const both = mapping([pair, pair.withName("twin").actor("c").channel("b", "c")], tiles);
  assertEquals(both.applications, { pair: ["pair.a", "pair.b"], twin: ["twin.a", "twin.b", "c"] });
  const parts = mapping(graph().actor("x").actor("__proto__"), tiles).assign(["x", "__proto__"], "p0");
  assertEquals(Object.keys(parts.timing().applications), ["x", "__proto__"]);
  assertEquals(Object.keys(parts.trigger("x", { period: 5 }).application("named", { actor: "x" }).applications), [
    "named",
    "__proto__",
  ]);
  assertEquals([mapping(graph(), tiles).timing().live, mapping(graph(), tiles).simulateTiming().ending], [
    true,
    "iterations",
  ]);
});

Deno.test("all of it survives JSON and generated source, is drawn, and is not silently ignored", async () => {
  const chip = platform().processors(2, { scheduler: "round-robin", pollTime: [1, "4/3"], driverTime: 0.5 }).memory(
    "ram",
    { latency: [1, 2] },
  )
    .bus("near", {
      connects: ["p0", "p1"],
      arbitration: "fixed-priority",
      masters: ["p1", "p0"],
      latency: [0, 1],
      checkTime: 0,
    })
    .bus("far", {
      connects: ["ram"],
      arbitration: "tdma",
      slot: 40,
      width: 2,
      transfer: "single-beat",
      readTime: [1, 2],
    })
    .bridge("near", "far", { latency: [1, 3] });
  const design = split(chip).storeAll("ram").application("pair", { sink: "b" }).trigger("pair", {
    period: 900,
    jitter: 0.5,
  });
  const copied = split(tiles.dma("dma", { setupTime: [1, 2], header: 4, payload: 12 })).storeAll("ram");
  for (const original of [design, copied, scenario("S1")]) {
    for (const rebuilt of [parse(JSON.stringify(original)), (await imported(original.toSource())).default]) {
      assertEquals(rebuilt.model, original.model);
    }
  }
  const svg = await design.svg();
  for (const text of ["fixed-priority", "poll 1 to 4/3", "bridge", "slot 40", "released every 900"]) {
    assertStringIncludes(svg, text);
  }
  assertStringIncludes(design.throughput().warnings.join(), 'Left out here: the trigger of "pair"');
  assertStringIncludes(copied.simulate().warnings.join(), "DMA copies");
  for (const result of [copied.optimalSchedule(), copied.findMapping()]) {
    assertStringIncludes(result.warnings.join(), "DMA copies");
  }
  assertEquals(split(tiles.bus()).throughput().warnings, []);
});

Deno.test("words, bandwidth and routes set the cost of a transfer", () => {
  const wide = pair.withChannel("ab", { tokenSize: 5 });
  const chip = tiles.bus("slow", { width: 8, bandwidth: 2, latency: 1 }).bus("fast", { latency: 1 });
  const latency = (m) =>
    Number(m.storeAll("ram").trigger("pair", { period: 100 }).timing().application().latency.worst);
  assertEquals(latency(split(chip, wide)), 5 + 2 * (1 + 3 * 4));
  assertEquals(latency(split(chip, wide).route("ab:read", "fast")), 5 + 13 + 1);
  assertEquals(latency(split(tiles.link("p0", "p1", { directed: true, bandwidth: 5 }), wide).store("ab", "p1")), 5 + 4);
});

Deno.test("clustering keeps every range, with fewer events", () => {
  const chip = platform().processors(2, { driverTime: [1, 2], accessTime: 1, schedulerTime: 3 }).memory("ram").bus(
    "bus",
    { latency: 2 },
  );
  const g = graph("g").actor("in", { time: 9 }).actor("a", { time: 4 }).actor("b", { bestTime: 1, time: 2 }).actor(
    "c",
    { time: 5 },
  ).actor("d").actor("out")
    .channel("in", "a").channel("a", "b", { produce: 4 }).channel("b", "c", { consume: 2 }).channel("c", "d", {
      consume: 2,
    }).channel("d", "out");
  const design = mapping(g, chip).order("p0", "in out").order("p1", "a b^4 c^2 d").storeAll("ram", { crossing: true });
  const clustered = design.clusterActors(["b", "c"], { name: "bc" });
  assertEquals([clustered.orders.p1, clustered.consistency().repetitions.bc], ["a bc^2 d", 2]);
  const [before, after] = [design, clustered].map((m) => m.timing());
  for (const metric of ["period", "latency"]) {
    assertEquals(ends(after.application()[metric]), ends(before.application()[metric]));
  }
  assert(after.search.events < before.search.events);
  assertThrows(() => design.clusterActors(["a", "b"]), ModelError, "leaves its processor");
  const lone = mapping(jpegEncoder, platform().processors(1)).order("p0", "getMB CC^6 DCT^6 VLC^6");
  assertEquals(Number(lone.clusterActors(["CC", "DCT"]).graph.actors[1].time[0]), 4446 + 20950);
  assertThrows(() => lone.clusterActors(["CC", "VLC"]), ModelError, "between them");
  assertThrows(() => lone.order("p0", "getMB DCT^6 CC^6 VLC^6").clusterActors(["CC", "DCT"]), ModelError, "deadlocks");
});

Deno.test("a simulation is seeded, steps its plant, and flags overlong steps", () => {
  const design = mapping(graph("pid").actor("a", { bestTime: 4, time: 12 }), platform().processors(1)).assign("a", "p0")
    .trigger("pid", { period: 10 });
  const [plant, steps] = [({ end }) => Number(end), []];
  const { latencies, overlong, deviation } =
    design.simulateTiming({ seed: 3, plant: (step) => (steps.push(step), plant(step)), reference: plant }).applications
      .pid;
  assertEquals(latencies, design.simulateTiming({ seed: 3 }).applications.pid.latencies);
  assertEquals([steps.length, deviation], [100, Math.max(...latencies.map(Number))]);
  assert(overlong.length > 0);
  assertEquals(
    overlong,
    steps.filter((step) => step.overlong && step.end.sub(step.start).gt(10)).map(({ iteration }) => iteration),
  );
  assertThrows(() => design.simulateTiming({ plant: () => "x" }), UsageError, "plant returned");
});

Deno.test("every result draws itself, with names as text", async () => {
  const design = built(randomDesign(4, { arbitration: "fcfs", style: "burst" })).application('<b>"x"', { actor: "a0" });
  const timing = design.timing({ deadline: 20 });
  const compared = compareTimings({ "<b>one": design, two: design }, { deadline: 20, iterations: 5 });
  for (
    const result of [
      timing,
      timing.witness(),
      design.simulateTiming(),
      design.timingBounds(),
      compared,
      timeSlots({ "<b>": timing }),
    ]
  ) {
    assertFalse((await result.svg()).includes("<b>"));
    assert(result.verify() && result.rows().length > 0 && JSON.stringify(result).includes("finding"));
  }
});
