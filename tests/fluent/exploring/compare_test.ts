import { compare, graph, hierarchy, mapping, platform, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";

const g = graph("pair", { concurrency: 1 }).actor("a", { time: 2, memory: 100 }).actor("b", { time: 3 })
  .channel("a", "b", { name: "ab", tokenSize: 10 });
const values = ({ designs }) => designs.map((d) => `${d.period.value} ${d.latency.value} ${d.memory.value}`);
const changes = ({ differences }) => differences.map(({ what, values }) => `${what}: ${values.join("|")}`);

Deno.test("graphs differ in named properties, with an effect on each quantity", () => {
  const result = compare({ free: g, tight: g.withCapacities({ ab: 1 }), more: g.actor("c", { time: 9 }) });
  assertEquals(values(result), ["3 5 120", "5 5 110", "9 9 110"]);
  assertEquals(changes(result), ["channel ab: capacity: |1|", "actor c: ||present"]);
  assertStringIncludes(result.finding, "tight has period 5 (+66.7%), the same latency and memory 110 (-8.33%)");
  assert(result.verify());
});

Deno.test("mappings, clusters and hierarchies stand beside graphs", () => {
  const one = mapping(g, platform("uno").processors(1)).order("p0", "a b");
  assertEquals(values(compare(g, one)), ["3 5 120", "5 5 110"]);
  assertStringIncludes(changes(compare(g, one)).join(), "order on p0: |a b");
  const packed = mapping(g, platform().clusters(2, { memory: 1000 })).packClusters();
  assertEquals(Number(compare(g, packed.mapping).designs[1].memory.value), packed.clusterMemory().total);
  const h = hierarchy("h", { concurrency: 1 }).parameter("n", 1).actor("a", { time: 1 }).actor("b", { time: 3 })
    .channel("a", "b", { produce: "n" });
  const result = compare([h, h.withParameters({ n: 4 })]);
  assertEquals(result.designs.map((d) => `${d.name} ${d.period.value} ${d.latency.value}`), ["h 3 4", "h#2 12 13"]);
  assertEquals(result.differences.length, 1);
});

Deno.test("order and defaults are no difference, and what has no answer has a reason", async () => {
  const same = graph("other").actor("b", { time: 3, concurrency: 1 })
    .actor("a", { time: 2, memory: 100, concurrency: 1 }).channel("a", "b", { name: "ab", tokenSize: 10 });
  assertStringIncludes(compare(g, same).finding, "the same design");
  const odd = compare({
    property: graph(),
    ["__proto__"]: g.channel("b", "a"),
    "<b>": mapping(g, platform().processors(1)),
  });
  assertEquals(values(odd), ["0 0 0", "null null null", "null null null"]);
  assertStringIncludes(odd.designs[1].period.reason, "deadlocks");
  assertEquals(Object.keys(odd.rows()[0]).length, 4);
  assertFalse((await odd.svg()).includes("<b>"));
});

Deno.test("options follow the designs in every form", () => {
  const [longer, ends] = [g.actor("c", { time: 9 }), { from: "a", to: "b" }];
  for (const result of [compare(g, longer, ends), compare([g, longer], ends), compare({ g, longer }, ends)]) {
    assertEquals(String(result.designs[1].latency.value), "5");
  }
  assertThrows(() => compare(g), UsageError, "two designs");
  assertThrows(() => compare(g, g.throughput()), UsageError, "design 2");
  assertThrows(() => compare(g, g, { from: "a" }), UsageError, "to is missing");
});
