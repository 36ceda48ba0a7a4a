import { cascadeAdder, fir, idct2dClip, pusch } from "../../../examples/hierarchies/mod.ts";
import { FileError, Hierarchy, hierarchy, load, parse } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { build, hierarchies } from "../../oracles/hierarchy.ts";
import { forAll } from "../../random.ts";

function assertRoundTrip(h) {
  const again = parse(JSON.stringify(h));
  assert(again instanceof Hierarchy);
  assertEquals(again.toJSON(), h.toJSON());
  assertEquals(again.flatten().toJSON(), h.flatten().toJSON());
}

Deno.test("a hierarchy comes back from its JSON as it was", () => {
  const odd = hierarchy("<b>", { concurrency: 2, totals: "cover" }).parameter("__proto__", 0.1).parameter(
    "big",
    2n ** 70n,
  )
    .actor("__proto__", { times: new Map([["__proto__", "1/3"]]), concurrency: Infinity, memory: 4 }).actor("s", {
      kind: "fork",
    })
    .subgraph("one", hierarchy("twin").actor("x")).subgraph("two", hierarchy("twin").actor("y"))
    .channel("s", "__proto__", {
      tokens: 2,
      setter: "s",
      tokenType: "int",
      capacity: Infinity,
      toPort: { name: "p", access: "unused" },
    })
    .withTimes({ "one/x": [1, 2] }, { type: "__proto__" }).withTokenSizes({ int: 4 }).withParameters({ big: 1 })
    .withProcessorType("__proto__");
  for (const h of [hierarchy(), idct2dClip, cascadeAdder, fir(), fir().toStatic(), pusch, odd, odd.toStatic()]) {
    assertRoundTrip(h);
  }
  forAll(hierarchies(), (spec) => assertRoundTrip(build(spec)), 15);
});

Deno.test("save and load go through a file", () => {
  const path = Deno.makeTempFileSync({ suffix: ".json" });
  try {
    pusch.save(path);
    assertEquals(load(path).toJSON(), pusch.toJSON());
  } finally {
    Deno.removeSync(path);
  }
});

Deno.test("a recursive or missing subgraph, or a bad entry, is an error with its path and line", () => {
  const read = (body) => () =>
    parse(JSON.stringify({ format: "sluice", version: 1, kind: "hierarchy", ...body }, null, 1));
  const use = (name, subgraph) => ({ actors: [{ name, subgraph }] });
  const subgraphs = { a: use("y", "b"), b: use("z", "a") };
  assertThrows(
    read({ ...use("x", "a"), subgraphs }),
    FileError,
    'Actor "x/y/z" makes the hierarchy recursive, through "a" and "b"',
  );
  assertThrows(
    read({ ...use("x", "a"), subgraphs: { a: use("y", "gone") } }),
    FileError,
    'Actor "x/y": unknown subgraph "gone"',
  );
  assertEquals(
    assertThrows(read({ actors: [{ name: "a", time: "2 +" }] }), FileError, "cannot read the expression").place.line,
    6,
  );
});
