import { FileError, graph, load, mapping, parse, platform } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { expectedRecords, sharedGraph, sharedTest } from "../../shared.ts";

const chip = platform("chip").processor("__proto__", { type: "arm", memory: 64, levels: [1, "4/3"], switchTime: 0.5 })
  .processors(2).memory("ram", { size: 100, latency: "1/3" }).cluster("c", { memory: 9 }).network({ latency: 2 })
  .link("p0", "p1", { directed: true, bandwidth: 0.25 }).bus("<bus>", { latency: 1 });
const g = graph("g").actor("a b").actor("c").actor("d").channel("a b", "c", { name: "x", capacity: 2 }).channel(
  "c",
  "d",
  { name: "y" },
);

Deno.test("platforms and mappings come back from their JSON", () => {
  assertEquals(parse(JSON.stringify(chip)).model, chip.model);
  const m = mapping(g, chip).replicate("d", ["p0", "p1"]).order("__proto__", '"a b" (c "a b")*').colocate("a b", "c")
    .route("y", "<bus>").store("x", "ram", { address: 4 }).complete();
  const path = Deno.makeTempFileSync({ suffix: ".json" });
  m.save(path);
  const back = load(path);
  Deno.removeSync(path);
  assertEquals(back.toJSON(), m.toJSON());
  assertEquals(String(back.throughput().period), String(m.throughput().period));
});

Deno.test("a faulty JSON mapping is refused with its place", () => {
  const json = mapping(g, chip).toJSON();
  const refused = (change, message) =>
    assertThrows(() => parse(JSON.stringify({ ...json, ...change })), FileError, message);
  refused({ places: { c: "p7" } }, 'unknown processor or cluster "p7"');
  refused({ orders: { p0: "(c" } }, "a ) is missing");
  refused({ order: {} }, 'Did you mean "orders"');
  refused({ graph: undefined }, "The graph");
  refused({ platform: { parts: [{ kind: "link", name: "l", connects: ["p0"] }] } }, "two parts");
});

const ARCHITECTURE = `<architectureGraph name="two">
  <tile name="t0"><processor name="p" type="arm"/><networkInterface name="n" outBandwidth="4" inBandwidth="9"/></tile>
  <tile name="t1"><processor name="p" type="arm"/><memory name="m" size="64"/></tile>
  <connection name="k" srcTile="t1" dstTile="t0" delay="1"/><connection name="k" srcTile="t0" dstTile="t1" delay="3"/>
</architectureGraph>`;
const MAPPING = `<mapping>
  <tile name="t0"><processor name="p" timeslice="5"><actor name="a"/></processor></tile>
  <tile name="t1"><processor name="p"><schedule>
    <state actor="b"/><state actor="c" startOfPeriodicRegime="true"/><state actor="b"/>
  </schedule></processor></tile>
  <connection name="k"><channel name="ab"/></connection>
</mapping>`;

Deno.test("an SDF3 mapping brings its orders and connections, and lists what it leaves out", () => {
  const application = graph("app").actor("a").actor("b").actor("c").channel("a", "b", { name: "ab", tokenSize: 8 })
    .channel("b", "c").toSDF3();
  const file = (body) => application.replace("</sdf3>", `${body}</sdf3>`);
  const m = parse(file(ARCHITECTURE + MAPPING));
  assertEquals([m.places, m.orders], [{ a: "t0", b: "t1", c: "t1" }, { t1: "b (c b)*" }]);
  assertEquals(String(m.throughput().loads["k#2"]), "5");
  assertStringIncludes(m.assign("a", "t0").warnings.join(), "Not modelled: time slices");
  assertEquals(parse(`<sdf3>${ARCHITECTURE}</sdf3>`).parts.length, 4);
  assertThrows(() => parse(file(MAPPING)), FileError, "needs its <architectureGraph>");
  assertThrows(() => parse(file(ARCHITECTURE + MAPPING.replace('"t1"', '"t9"'))), FileError, 'or bus "t9"');
  assertThrows(() => parse(`<sdf3>${ARCHITECTURE.replace('dstTile="t0"', 'dstTile="x"')}</sdf3>`), FileError, '"x"');
});

sharedTest("SDF3's architectures and mappings load, and the mappings run", () => {
  for (const { file, kind, tiles, connections, sdf3Throughput } of expectedRecords("architecture", "mapping")) {
    const loaded = load(sharedGraph(file));
    const kinds = Object.groupBy((loaded.platform ?? loaded).parts, (part) => part.kind);
    assertEquals([kinds.processor.length, kinds.link.length], [tiles, connections]);
    assertStringIncludes(loaded.warnings.join(), "TDMA");
    if (kind === "architecture") continue;
    const answer = loaded.throughput();
    // SDF3's own figure includes waiting for time slices, which only slows a design.
    assert(answer.verify() && Number(answer.throughput) >= sdf3Throughput);
  }
});
