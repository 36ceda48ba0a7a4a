import { contiguousBuffers, describeSolution } from "../../../../lib/analysis/memory/contiguous/contiguous.ts";
import { compareSchemes } from "../../../../lib/analysis/memory/contiguous/schemes.ts";
import { verifyContiguous, verifySchemes, verifySelection } from "../../../../lib/analysis/memory/contiguous/verify.ts";
import { Budget } from "../../../../lib/math/budget.ts";
import { runsOf } from "../../../../lib/model/order.ts";
import { parseOrder } from "../../../../lib/model/order_syntax.ts";
import { graph, LimitError, ModelError, UsageError, VerificationError } from "../../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../../assert.ts";
import { allSchedules, leastDepth, permutations } from "../../../oracles/contiguous.ts";
import { runOnFifos } from "../../../oracles/fifos.ts";
import { fc, forAll, graphs } from "../../../random.ts";

const chain = graph("chain").addActors(["A", "B", "C"])
  .channel("A", "B", { name: "a", produce: 3, consume: 2 })
  .channel("B", "C", { name: "b", produce: 2 });
const schedule = "ABCACBCBCCC";
const plain = chain.contiguousBuffers({ schedule, level: 0 });

const namesOf = (text) => runsOf(parseOrder(text, "").loop, "").flatMap(({ name, count }) => Array(count).fill(name));
const addresses = (layout, name) =>
  layout.cells.filter(({ channel }) => channel === name).map(({ address }) => address);
const withoutDelays = (g) => g.withTokens(Object.fromEntries(g.channels.map(({ name }) => [name, 0])));

Deno.test("figure 1: the peaks and states of both schedules", () => {
  assertEquals(chain.contiguousBuffers({ schedule: "2A3B6C" }).peak, { between: 6, during: 8 });
  assertEquals(plain.peak, { between: 5, during: 6 });
  const states = plain.trace().rows().map((row) => `${row["on a"]}${row["on b"]}`);
  assertEquals(states.join(" "), "00 30 12 11 41 40 22 21 03 02 01 00");
});

Deno.test("figure 2: lifetimes and blocks", () => {
  assertEquals(
    plain.cells.map(({ channel, token, from, to }) => `${channel}${token}:${from}-${to}`).join(" "),
    "a1:1-2 a2:1-2 a3:1-6 a4:4-6 a5:4-8 a6:4-8 b1:2-3 b2:2-5 b3:6-7 b4:6-9 b5:8-10 b6:8-11",
  );
  assertEquals(plain.blocks.map(({ channel, first, last }) => `${channel}${first}-${last}`), ["a1-6", "b1-2", "b3-6"]);
});

Deno.test("table 1: the four schemes", () => {
  const schemes = chain.contiguousBuffers({ schedule }).schemes();
  assertEquals(schemes.rows().map(Object.values), [
    ["coarse", 10, 4, 0, 14],
    ["circular", 7, 4, 4, 15],
    ["fine", 6, 8, 0, 14],
    ["contiguous", 6, 4, 0, 10],
  ]);
  assert(schemes.verify());
});

Deno.test("figures 2 and 9: 12 cells stacked, 7 compacted, 6 reshaped, and four of six orders", () => {
  assertEquals(plain.stack().depth, 12);
  assertEquals(plain.blockOrders().length, 4);
  const levels = [0, 1, 2, 3, 4, 5].map((level) => chain.contiguousBuffers({ schedule, level }));
  assertEquals(levels.slice(2).map(({ depth }) => depth), [7, 6, 6, 6]);
  assertEquals([levels[2].guarantee, levels[5].guarantee, levels[5].copies], ["heuristic", "exact", 0]);
  assertEquals(leastDepth(chain, [...schedule]), 6);
});

Deno.test("the operators reach depth 6: as in the paper with a copy, and without one", () => {
  const turned = plain.partialFlip(0, 3);
  assertEquals(addresses(turned, "a"), [1, 2, 3, 2, 1, 0]);
  assertEquals(turned.flip(2).depth, 6);
  const cut = turned.copy(0, 6);
  const copied = cut.blockOrders().map((order) => cut.place(order)).find(({ depth }) => depth === 6);
  assertEquals([copied.copies, copied.script.reduce((steps, { repeat }) => steps + repeat, 0)], [1, 12]);
  assertEquals(addresses(plain.flip(0), "a"), [5, 4, 3, 2, 1, 0]);
  assertEquals(plain.stack().shift(2, -2).blocks.map(({ address }) => address), [0, 6, 6]);
  assertEquals(plain.swap(0, 2).blocks[2].address, 0);
  for (const layout of [turned, copied, plain.stack().shift(2, -2), plain.swap(0, 2)]) assert(layout.verify());
});

Deno.test("an operator that cannot apply says why", () => {
  assertThrows(() => plain.shift(1, -1), ModelError, "run into block 0");
  assertThrows(() => plain.shift(0, -1), ModelError, "below address 0");
  assertThrows(() => plain.partialFlip(0, 4), ModelError, "Use token 3.");
  assertThrows(() => plain.copy(1, 5), ModelError, "holds no token");
  assertThrows(() => plain.copy(0, 4).copy(1, 4), ModelError, "already");
  assertThrows(() => plain.flip(3), UsageError, "at most 2");
  assertThrows(() => plain.place([0, 0, 1]), UsageError, "each of the 3 blocks once");
});

Deno.test("selection leaves three of the 34 schedules", () => {
  assertEquals(chain.sequentialSchedules({ rule: "any" }).count, 34);
  const { schedules, peak, count } = chain.sequentialSchedules();
  assertEquals([peak, count], [4, 3]);
  assertEquals(schedules.map((text) => namesOf(text).join("")), ["ABCCABCCBCC", "ABCCABCBCCC", "ABCCABBCCCC"]);
  for (const schedule of schedules) assertEquals(chain.contiguousBuffers({ schedule, level: 2 }).depth, 6);
});

Deno.test("selection agrees with listing every schedule", () => {
  const small = graphs({ maxActors: 3, maxCycles: 3, maxPhases: 2, maxExtraChannels: 2, shape: "any" })
    .filter((g) => g.consistency().repetitionSum <= 7);
  forAll(fc.tuple(small, fc.constantFrom("any", "source-last")), ([g, rule]) => {
    const [all, found] = [allSchedules(g, rule !== "any"), g.sequentialSchedules({ rule, maxSchedules: 5 })];
    assertEquals([found.count, found.live, found.verify()], [all.length, all.length > 0, true]);
    const best = all.filter(({ peak }) => peak === Math.min(...all.map(({ peak }) => peak)));
    const runOf = (text) => best.find(({ names }) => String(names) === String(namesOf(text))).run;
    assertEquals(found.schedules.map(runOf), best.map(({ run }) => run).sort().slice(0, 5));
  }, 80);
});

const tiny = graphs({ maxActors: 4, maxCycles: 3, maxExtraChannels: 1, shape: "acyclic" }).map(withoutDelays);

Deno.test("BOA's best depth is the best over all permutations", () => {
  forAll(tiny, (g) => {
    const layout = g.contiguousBuffers({ level: 2, maxSchedules: 1 });
    fc.pre(layout.blocks.length <= 5);
    const best = (orders) => Math.min(...orders.map((order) => layout.place(order).depth));
    const all = permutations(layout.blocks.length);
    assertEquals([layout.depth, best(layout.blockOrders())], [best(all), best(all)]);
    const coexist = (a, b) =>
      layout.blocks[a].from <= layout.blocks[b].to && layout.blocks[b].from <= layout.blocks[a].to;
    const key = (order) =>
      String(order.flatMap((a, i) => order.slice(i).filter((b) => coexist(a, b)).map((b) => a + "<" + b)).sort());
    assertEquals(layout.blockOrders().map(key).sort(), [...new Set(all.map(key))].sort());
  }, 40);
});

Deno.test("no level beats the true minimum, or is worse than the one below", () => {
  forAll(tiny, (g) => {
    const [schedule] = g.sequentialSchedules().schedules;
    const levels = [0, 1, 2, 3, 4, 5].map((level) => g.contiguousBuffers({ schedule, level, copies: false }));
    fc.pre(levels[0].cells.length <= 12);
    const depths = [...levels.map(({ depth }) => depth), leastDepth(g, namesOf(schedule)), levels[0].peak.during];
    assertEquals(depths, depths.toSorted((a, b) => b - a));
  }, 40);
});

Deno.test("scripts compute what FIFOs do, with delays, phases and any operators", () => {
  const live = graphs({ maxActors: 4, maxCycles: 3, maxPhases: 2, maxExtraChannels: 2 }).filter((g) =>
    g.liveness().live
  );
  const moves = fc.array(fc.tuple(fc.constantFrom("flip", "partialFlip", "copy"), fc.nat(99), fc.nat(99)), {
    size: "+1",
  });
  const mix = (inputs, produce, firing) => {
    const seed = inputs.flat().reduce((hash, token) => (hash * 31 + token) % 65_521, firing);
    return produce.map((count, port) => Array.from({ length: count }, (_, i) => seed + 7 * i + port));
  };
  const initial = ({ tokens }) => Array.from({ length: tokens }, (_, i) => i + 1);
  forAll(fc.tuple(live, fc.constantFrom(0, 2, 5), moves), ([g, level, moves]) => {
    const expected = runOnFifos(g, 3, (_, ...firing) => mix(...firing), initial);
    const options = {
      iterations: 3,
      actors: new Map(
        g.actors.map(({ name }) => [name, (inputs, { produce, firing }) => mix(inputs, produce, firing)]),
      ),
      tokens: new Map(g.channels.map((channel) => [channel.name, initial(channel)])),
    };
    let layout = g.contiguousBuffers({ level, maxSchedules: 1 });
    assert(layout.schemes().verify());
    assertEquals(layout.execute(options), expected);
    for (const [operator, block, at] of layout.blocks.length > 0 ? moves.slice(0, 20) : []) {
      try {
        layout = layout[operator](block % layout.blocks.length, 1 + at % 8);
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
      }
    }
    assert(layout.verify());
    assertEquals(layout.execute(options), expected);
  }, 50);
});

Deno.test("a script joins firings whose pointers go on", () => {
  const { script } = chain.contiguousBuffers({ schedule: "2A3B6C" });
  assertEquals(script.map(({ actor, repeat }) => `${repeat}${actor}`).join(""), "2A3B6C");
});

Deno.test("a state that would creep through memory is folded into two cells", () => {
  const g = graph().actor("a").actor("b").channel("a", "a", { tokens: 1 }).channel("a", "b", {
    consume: 50,
    role: "order",
  });
  assertEquals([0, 3].map((level) => g.contiguousBuffers({ level }).depth), [51, 2]);
});

Deno.test("verify() rejects tampered evidence", () => {
  const solution = contiguousBuffers(
    chain.model,
    { schedule: parseOrder([...schedule].join(" "), "").loop },
    new Budget(""),
  );
  const data = describeSolution(solution);
  const rejects = (change, reason) => {
    const copy = structuredClone(data);
    change(copy);
    assertThrows(() => verifyContiguous(chain.model, copy), VerificationError, reason);
  };
  rejects(({ script }) => script[1].inputs[0].descending = !script[1].inputs[0].descending, "does not hold");
  rejects(({ script }) => Object.assign(script[1].outputs[0], script[1].inputs[0], { channel: "b" }), "overwrites");
  rejects(({ script }) => script.pop(), "ends before");
  rejects((copy) => Object.assign(copy, { depth: 5, guarantee: "heuristic" }), "out of range");
  rejects(({ firings }) => firings.reverse(), "cannot fire");
  rejects((copy) => copy.live = false, "no actors wait");
  const schemes = structuredClone(compareSchemes(solution.shaper.chart, data));
  schemes.cells.circular[3].address = 2;
  assertThrows(() => verifySchemes(chain.model, data, schemes), VerificationError, "overwrites");
  const claim = { live: true, firings: [[...schedule]], peak: 4 };
  assertThrows(() => verifySelection(chain.model, claim), VerificationError, "holds 5 tokens");
});

Deno.test("capacities bind the schedule, and deadlock is a finding", () => {
  assertEquals(chain.withCapacities({ a: 4, b: 2 }).sequentialSchedules({ rule: "any" }).count, 3);
  const stuck = chain.withCapacities({ a: 3 }).contiguousBuffers();
  assertEquals([stuck.live, stuck.depth, stuck.schedule, stuck.verify()], [false, null, null, true]);
  assertStringIncludes(stuck.finding, "deadlocks after 4 firings");
  assertThrows(() => stuck.schemes(), ModelError, "liveness()");
});

Deno.test("bad input is refused with its cause", () => {
  const refuses = (options, error, reason, g = chain) =>
    assertThrows(() => g.contiguousBuffers(options), error, reason);
  refuses({ schedule: "ABBABCCCCCC" }, ModelError, 'step 3 of the schedule fires "B", which lacks tokens on "a"');
  refuses({ schedule: "2A3B6C" }, ModelError, 'lacks space on "a"', chain.withCapacities({ a: 4 }));
  refuses({ schedule: "2A3B5C" }, ModelError, '"C" 5 times, but that must be 6');
  refuses({ schedule: "A D" }, ModelError, 'unknown actor "D"');
  refuses({ schedule, rule: "any" }, UsageError, "Leave out either");
  refuses({ level: 6 }, UsageError, "at most 5");
  refuses({}, ModelError, "inconsistent", chain.channel("A", "C"));
  refuses({}, ModelError, "threshold", chain.withChannel("b", { threshold: 2 }));
  refuses({}, LimitError, "Use larger tokens", chain.withChannel("b", { produce: 1e9, consume: 1e9 }));
  assertThrows(() => plain.execute({ actors: { A: () => [[1]] } }), ModelError, "its rates are [3]");
  assertThrows(() => plain.execute({ tokens: { a: [1] } }), ModelError, "starts with 0 tokens");
});

Deno.test("empty, long and hurried cases give valid layouts", () => {
  assertEquals([graph(), graph().actor("__proto__")].map((g) => g.contiguousBuffers().depth), [0, 0]);
  const names = Array.from({ length: 5000 }, (_, i) => `a${i}`);
  const long = graph().addActors(names).addChannels(names.slice(1).map((to, i) => ({ from: names[i], to })));
  const layout = long.contiguousBuffers();
  assertEquals([layout.depth, layout.guarantee, layout.verify()], [2, "exact", true]);
  const hurried = chain.contiguousBuffers({ timeLimit: 0 });
  assertEquals([hurried.complete, hurried.verify()], [false, true]);
});

Deno.test("the figures keep names as text", async () => {
  const g = graph("<g>").actor("<b>").actor("=1").channel("<b>", "=1", { name: '<i>"x"', produce: 2, tokens: 1 });
  const layout = g.contiguousBuffers();
  for (const view of [layout, layout.trace(), layout.listing(), layout.schemes(), layout.schemes().map("fine")]) {
    const svg = await view.svg();
    assert(svg.includes("&lt;g&gt;") && !/<[bi]>/.test(svg));
  }
});
