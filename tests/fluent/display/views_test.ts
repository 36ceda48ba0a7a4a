import { Displayable } from "../../../lib/fluent/display/displayable.ts";
import { staircaseFigure } from "../../../lib/view/figures.ts";
import { chart, graph, overlay, Rational, sideBySide, table, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { textsOf } from "../../view/support.ts";

function front(size, unit = "tokens") {
  const fronts = [{ name: "g", points: [{ x: size, y: 2 }] }];
  const figure = () => staircaseFigure({ title: "t", x: { title: `Size (${unit})` }, y: { title: "Period" }, fronts });
  return new class extends Displayable {
    present() {
      return { finding: `Size ${size}.`, figure, rows: () => [{ size }] };
    }
  }();
}

async function assertShows(view, expected) {
  const texts = textsOf(await view.svg());
  for (const text of expected) assert(texts.includes(text), `${text} is not among ${texts}`);
}

const rows = [{ graph: "modem", cores: 1, ours: Rational.of(21, 2), paper: 12n }, {
  graph: "mp3",
  cores: 2,
  ours: "7",
  paper: null,
}];

Deno.test("overlay labels fronts by key, or else by distinct names", async () => {
  const both = overlay({ plain: front(3), aware: front(5) });
  assertEquals(both.rows(), [{ front: "plain", size: 3 }, { front: "aware", size: 5 }]);
  await assertShows(both, ["plain", "aware", "Period against size"]);
  assertEquals(overlay([front(3), front(5)]).rows().map((row) => row.front), ["g", "g#2"]);
});

Deno.test("overlay refuses what cannot share its axes", () => {
  assertThrows(() => overlay(front(1), front(1, "bytes")), UsageError, "same axes");
  assertThrows(() => overlay({ g: graph() }), UsageError, '"g" has no front');
  assertThrows(() => overlay(front(1), 3), UsageError, "argument 2");
  assertThrows(() => overlay(), UsageError, "but got 0");
});

Deno.test("sideBySide shows each value under its label and finding", async () => {
  const view = sideBySide({ left: graph("g").actor("a"), middle: front(3), right: table([{ cell: "entry" }]) });
  await assertShows(view, ["left", "middle", "right", "a", "Size 3.", "entry"]);
});

Deno.test("table copies its rows, and takes those of a result", () => {
  const own = [{ a: [1, 2], b: undefined }];
  const view = table(own, { title: "Mine" });
  own[0].a = [];
  assertEquals(view.rows(), [{ a: "1, 2", b: null }]);
  assertEquals(table(front(4)).rows(), [{ size: 4 }]);
  assertStringIncludes(String(view), "Mine");
  assertThrows(() => table([{ a: {} }]), UsageError, 'rows[0]["a"]');
  assertThrows(() => table([[1, 2]]), UsageError, "must be an object");
});

Deno.test("chart draws bars for names, lines for numbers, and heat maps", async () => {
  await assertShows(chart(rows, { x: "graph", y: ["ours", "paper"] }), ["modem", "ours", "paper", "21/2", "12", "7"]);
  await assertShows(chart(rows, { x: "cores", y: "ours", color: "graph", log: "y", xTitle: "Cores" }), [
    "Cores",
    "mp3",
  ]);
  await assertShows(chart(rows, { type: "heat", x: "cores", y: "graph", color: "paper" }), ["12", "no value"]);
});

Deno.test("chart names a wrong column at once", () => {
  assertThrows(() => chart(rows, { x: "grpah", y: "ours" }), UsageError, 'Did you mean "graph"?');
  assertThrows(() => chart(rows, { x: "cores", y: "graph" }), UsageError, 'rows[0] has "modem"');
  assertThrows(() => chart(rows, { type: "heat", x: "cores", y: "graph" }), UsageError, "color");
  assertThrows(() => chart(rows), UsageError, "x is missing");
});
