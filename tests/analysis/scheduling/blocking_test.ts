import { graph, mapping, ModelError, platform } from "../../../mod.ts";
import { Random } from "../../../lib/math/random.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { interpret } from "../../oracles/blocking.ts";
import { duo } from "./support.ts";

const SEMANTICS = [
  { buffers: "stall-at-finish" },
  { buffers: "token-by-token" },
  { buffers: "token-by-token", readTime: 1, writeTime: 2 },
];

const example = graph("example").actor("a", { time: 100 }).actor("b", { time: 300 }).actor("c", { time: 200 })
  .channel("a", "b", { produce: 20, consume: 50, capacity: 60 })
  .channel("a", "c", { produce: 10, consume: 50, capacity: 50 })
  .channel("b", "c", { produce: 10, consume: 20, capacity: 20 }).portOrder("c", ["b->c", "a->c"]);

Deno.test("with a processor per actor, a mapping has the graph's periods and fronts under each semantics", () => {
  const apart = mapping(example, platform("trio").processors(3)).assign({ a: "p0", b: "p1", c: "p2" });
  assertEquals(String(apart.throughput({ buffers: "claim-at-start" }).period), "1300");
  assertEquals(String(apart.throughput({ buffers: "stall-at-finish" }).period), "800");
  const front = apart.bufferFront({ buffers: "stall-at-finish" });
  assertEquals(front.points.map(({ size, period }) => `${size} ${period}`), ["130 800", "140 700", "150 600"]);
  assert(front.verify());
});

Deno.test("actors that share a processor block as one task with a phase for each", () => {
  const [random, seen] = [new Random(1), new Set()];
  const draw = (most) => 1 + Math.floor(random.next() * most);
  for (let run = 0; run < 40; run++) {
    const [[x, y, z], rate, tokens] = [[6, 6, 6].map(draw), draw(3), draw(3) - 1];
    const there = { produce: rate, consume: 2 * rate, capacity: draw(4 * rate) };
    const back = { produce: 1, consume: 1, tokens, capacity: tokens + draw(2) };
    const g = graph("g").actor("x", { time: x }).actor("y", { time: y }).actor("z", { time: z })
      .channel("x", "y", there).channel("y", "z", back);
    const zAt = draw(3) - 1;
    const phases = (ofX, ofZ) => [ofX, ofX].toSpliced(zAt, 0, ofZ);
    const merged = graph("merged").actor("xz", { time: phases(x, z) }).actor("y", { time: y })
      .channel("xz", "y", { ...there, produce: phases(rate, 0) }).channel("y", "xz", {
        ...back,
        consume: phases(0, 1),
      });
    const ordered = mapping(g, duo).order("p0", phases("x", "z")).order("p1", "y");
    for (const options of SEMANTICS) {
      const answer = ordered.throughput(options);
      assertEquals(String(answer.period), String(interpret(merged.model, options).period));
      assertEquals(String(ordered.scheduledGraph().throughput(options).period), String(answer.period));
      assert(answer.verify() && answer.finding.length > 0);
      seen.add(answer.status);
    }
  }
  assertEquals([...seen].sort(), ["deadlock", "live"]);
});

Deno.test("blocking takes prefixes and, when stalling, transfers; what it cannot model is named", () => {
  const pair = graph("pair").actor("a", { time: 2 }).actor("b").channel("a", "b", { capacity: 2 });
  const [stall, single] = SEMANTICS;
  assertEquals(String(mapping(pair, duo).order("p0", "a (a b)*").throughput(single).period), "3");
  const onBus = mapping(pair, duo.bus("bus", { latency: 5 })).assign({ a: "p0", b: "p1" });
  assertEquals(String(onBus.throughput(stall).period), "5");
  assertThrows(() => onBus.throughput(single), ModelError, "transfers");
  const spread = mapping(pair, duo).assign("a", "p0").replicate("b", ["p0", "p1"]);
  assertThrows(() => spread.throughput(stall), ModelError, '"b" is replicated');
  const tight = mapping(example.withCapacities({ "b->c": 1 }), duo).assign({ a: "p0", b: "p1", c: "p0" });
  assertThrows(() => tight.throughput(single), ModelError, 'no order for "p0"');
});
