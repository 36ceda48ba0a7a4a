import { resolve } from "../../../lib/analysis/hierarchy/resolve.ts";
import { dependencies, locate } from "../../../lib/analysis/virtual_dag/dependencies.ts";
import { verifyDependencies } from "../../../lib/analysis/virtual_dag/verify.ts";
import { graph, hierarchy, UsageError, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { build, hierarchies } from "../../oracles/hierarchy.ts";
import { fc, forAll } from "../../random.ts";
import { figure5, figure8, figure9 } from "./examples.ts";

const ends = (matrix, row = 0) => matrix.intervals[row].map((cell) => cell && [cell.first.firings, cell.last.firings]);

Deno.test("the matrix of figure 5 is the paper's equation 2", () => {
  const matrix = figure5.virtualDag().dependencies("D");
  assertEquals(ends(matrix).map((cell) => cell.flat()), [[0, 0], [0, 1], [1, 2], [2, 2]]);
  assert(matrix.verify());
});

Deno.test("the output interface of figure 8 keeps E's firings 1 to 3", () => {
  assertEquals(ends(figure8.virtualDag().dependencies("H/out")), [[[1], [3]]]);
  assertEquals(figure8.virtualDag().predecessors("G"), ["H/E[1]", "H/E[2]", "H/E[3]"]);
});

Deno.test("figure 9 gives equations 19a to 19c, whatever E's rate", () => {
  for (const rate of [1, 2, 3]) {
    const dag = figure9(rate).virtualDag();
    const intervals = [0, 1, 2].map((depth) => ends(dag.dependencies("A", { depth }))[1]);
    assertEquals(intervals, [[[0], [1]], [[0, 1], [1, 0]], [[0, 1, 2], [1, 0, 2]]]);
  }
  const dag = figure9().virtualDag();
  assertEquals(ends(dag.dependencies("A"))[0][0], [0, 0, 2]);
  assertEquals(ends(dag.dependencies("A", { depth: 1 }))[2], [[1, 1], [1, 1]]);
  assertEquals(ends(figure9().virtualDag({ execution: "hierarchical" }).dependencies("A"))[1], [[0], [1]]);
});

Deno.test("initial tokens give negative firings, rounded down, and are not followed into subgraphs", () => {
  assertEquals(ends(figure5.withTokens({ "B->D": 5 }).virtualDag().dependencies("D")).slice(0, 2), [
    [[-2], [-1]],
    [[-1], [0]],
  ]);
  assertEquals(ends(figure9().withTokens({ "H->A": 1 }).virtualDag().dependencies("A"))[0], [[-1], [0, 0, 2]]);
});

Deno.test("the ends of an interval are the labels of the first and the last token", () => {
  const rates = fc.array(fc.nat(4), { minLength: 1, maxLength: 3 }).filter((list) => list.some(Boolean));
  forAll(fc.tuple(rates, rates, fc.nat(9)), ([produce, consume, tokens]) => {
    const g = graph("g").actor("a").actor("b").channel("a", "b", { produce, consume, tokens });
    const [matrix, labels] = [g.virtualDag().dependencies("b"), []];
    for (let k = -1; labels.length < tokens; k--) labels.unshift(...Array(produce.at(k % produce.length)).fill(k));
    labels.splice(0, labels.length - tokens);
    for (let k = 0; k < 40; k++) labels.push(...Array(produce[k % produce.length]).fill(k));
    const read = matrix.firings.map((k) => labels.splice(0, consume[k % consume.length]));
    assertEquals(ends(matrix), read.map((own) => own.length ? [[own[0]], [own.at(-1)]] : null));
    assert(matrix.verify());
  });
});

Deno.test("through any depth, the ends of intervals are among the predecessors", () => {
  forAll(
    fc.tuple(hierarchies({ persistence: ["private"] }), fc.constantFrom("fifo", "ignored")),
    ([spec, outputDelays]) => {
      const dag = build(spec, { totals: "cover" }).virtualDag({ outputDelays });
      spec.actors.forEach(({ child }, a) => {
        const matrix = dag.dependencies(`a${a}`);
        assert(matrix.verify() && (matrix.channels.length === 0 || dag.ribbon(`a${a}`).rows().length > 0));
        for (const { firing, first, last } of child ? [] : matrix.rows()) {
          const waits = dag.predecessors(`a${a}[${firing}]`).map((name) => name.replaceAll("[0]", ""));
          for (const end of [first, last]) assert(end.includes("-") || waits.includes(end.replaceAll("[0]", "")), end);
        }
      });
    },
    60,
  );
});

Deno.test("a hierarchy of over 10^18 firings answers at once", () => {
  let body = hierarchy("leaf").output("out", { rate: 100 }).actor("x").channel("x", "out");
  for (let level = 0; level < 8; level++) {
    body = hierarchy(`level ${level}`).output("out", { rate: 100 }).actor("go").subgraph("s", body)
      .channel("go", "s", { produce: 100, role: "order" }).channel("s", "out");
  }
  const dag = hierarchy("top").subgraph("s", body).actor("r").channel("s", "r").virtualDag();
  assert(dag.firings > 10n ** 18n);
  assertEquals(dag.predecessors("r[7]"), [`s/${"s[99]/".repeat(8)}x[7]`]);
  assertThrows(() => dag.schedule(), Error, '"s" alone has');
});

Deno.test("mistakes are named", () => {
  const dag = figure9().virtualDag();
  assertThrows(() => dag.dependencies("H/B/e"), Error, 'Did you mean "E"');
  assertThrows(() => dag.dependencies("A", { firings: [3] }), UsageError, "Its firings are 0 to 2");
  assertThrows(() => dag.predecessors("H/B[0]/E[0]"), UsageError, '"H" fires 2 times');
  assertThrows(() => dag.predecessors("H[0]"), UsageError, "is a subgraph");
  assertThrows(() => dag.ribbon("H"), UsageError, "reads no channel");
  assertThrows(() => figure5.withChannel("B->D", { threshold: 4 }).virtualDag(), Error, "thresholds");
});

Deno.test("verify() rejects the floors of the printed equation 17", () => {
  const [reader, descent] = [locate(resolve(figure9().model).top, "A", ""), { depth: 2, outputDelays: "fifo" }];
  const data = dependencies(reader, "A", descent, undefined);
  data.intervals[0][1].first.firings[1] = 2;
  assertThrows(() => verifyDependencies(data, reader, descent), VerificationError, "firing 1");
});

Deno.test("the ribbon greys what an interface discards, and figures keep names as text", async () => {
  const rows = figure9().virtualDag().ribbon("A", { firing: 1 }).rows();
  const labels = (depth) =>
    rows.filter((row) => row.depth === depth && row.state === "needed").map(({ label }) => label);
  assertEquals(labels(0), ["H[0]", "H[1]", "A[1]"]);
  assertEquals(labels(2), ["E[2]", "H[0]/B[1]", "E[2]", "H[1]/B[0]"]);
  assertEquals(rows.filter(({ state }) => state === "discarded").length, 4);
  const dag = graph("g").actor("<b>").actor("__proto__").channel("<b>", "__proto__").virtualDag();
  assertStringIncludes(await dag.dependencies("__proto__").svg(), "&lt;b&gt;[0]");
});
