import { actorGroups } from "../../../lib/model/mapping_groups.ts";
import { graph, mapping, ModelError, platform, UsageError } from "../../../mod.ts";
import { assertEquals, assertThrows } from "../../assert.ts";

const g = graph().addActors(["a", "b", "c", { name: "filter", times: { dsp: 2 } }]);
const chip = platform().processor("arm", { type: "arm" }).processor("dsp", { type: "dsp" }).memory("ram");
const open = mapping(g, chip);

Deno.test("assign() takes one actor, several, or a table, and the last word holds", () => {
  const placed = open.assign(["a", "b"], "arm").assign({ filter: "dsp" }).assign("b", "dsp");
  assertEquals(placed.places, { a: "arm", b: "dsp", filter: "dsp" });
  assertEquals(open.places, {});
});

Deno.test("co-location is transitive and carries a pin", () => {
  const joined = open.colocate("a", "c").colocate(["c", "filter"]).assign("filter", "dsp");
  assertEquals(actorGroups(joined.model, "test"), [{ actors: [0, 2, 3], place: "dsp" }, { actors: [1] }]);
  assertThrows(() => actorGroups(joined.assign("a", "arm").model, "test"), ModelError, "are co-located, but");
});

Deno.test("mistakes in a mapping are named", () => {
  assertThrows(() => open.assign("fliter", "dsp"), ModelError, 'Did you mean "filter"?');
  assertThrows(() => open.assign("filter", "arm"), ModelError, 'cannot run on "arm"');
  assertThrows(() => open.assign("a", "ram"), ModelError, '"ram" is a memory');
  assertThrows(() => mapping(chip, g), UsageError, "the first argument must be a graph");
});
