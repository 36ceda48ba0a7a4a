import { graph, hierarchy, mapping, ModelError, parse, platform, preesmScenario, UsageError } from "../../mod.ts";
import { assertEquals, assertThrows } from "../assert.ts";
import { fc, forAll } from "../random.ts";

const chip = platform("chip").processor("p", { type: "arm" }).processor("q", { type: "dsp" });
const timesOf = (g) => {
  const { time, times } = g.actors.find(({ name }) => name.endsWith("a"));
  return { time: String(time), ...Object.fromEntries(Object.entries(times).map(([type, t]) => [type, String(t)])) };
};
const edited = (model, edits, path = "a") =>
  edits.reduce((next, [time, type]) => next.withTimes({ [path]: time }, { type }), model);
const edits = fc.array(fc.tuple(fc.integer({ min: 10, max: 999 }), fc.constantFrom(undefined, "arm", "dsp")));
const starts = fc.constantFrom({ time: 5 }, { time: 5, times: { arm: 6, dsp: 7 } }, { time: 5, times: { dsp: 7 } });

/** The default time and the time per type after the edits. `filled` types get the default before a first typed edit. */
function expected({ time, times = {} }, changes, filled = []) {
  let typed = { ...times };
  for (const [value, type] of changes) {
    if (!type) [time, typed] = [value, Object.fromEntries(Object.keys(typed).map((key) => [key, value]))];
    else typed = { ...Object.keys(typed).length ? typed : Object.fromEntries(filled.map((key) => [key, time])) };
    if (type) typed[type] = value;
  }
  return Object.fromEntries(Object.entries({ time, ...typed }).map(([key, value]) => [key, String(value)]));
}

/** A graph cannot tell a default time from the first type's once they are equal, so then only those per type count. */
const perType = ({ time, ...typed }) => Object.keys(typed).length > 0 ? typed : { time };

Deno.test("withTimes() means the same on graphs and hierarchies, at any level and after saving", () => {
  forAll(fc.tuple(starts, edits, edits), ([start, inner, outer]) => {
    const wanted = expected(start, [...inner, ...outer]);
    assertEquals(perType(timesOf(edited(graph().actor("a", start), [...inner, ...outer]))), perType(wanted));
    const body = edited(hierarchy("body").actor("a", start), inner);
    for (const h of [edited(body, outer), edited(hierarchy().subgraph("s", body), outer, "s/a")]) {
      assertEquals(timesOf(h.flatten()), wanted);
      assertEquals(timesOf(parse(JSON.stringify(h)).flatten()), wanted);
    }
  }, 100);
});

Deno.test("with a platform, a time for one type leaves the actor its time on the others", () => {
  forAll(fc.tuple(starts, edits), ([start, changes]) => {
    const wanted = expected(start, changes, ["arm", "dsp"]);
    assertEquals(perType(timesOf(edited(mapping(graph().actor("a", start), chip), changes).graph)), perType(wanted));
    assertEquals(timesOf(edited(preesmScenario(hierarchy().actor("a", start), chip), changes).flatten()), wanted);
  }, 100);
});

Deno.test("a default time that comes from the first type follows it", () => {
  for (const start of [graph(), hierarchy()]) {
    const model = start.actor("a", { times: { arm: 6, dsp: 7 }, concurrency: 1 });
    const periods = ["arm", "dsp"].map((type) => String(model.withTimes({ a: 9 }, { type }).throughput().period));
    assertEquals(periods, ["9", "6"]);
  }
});

Deno.test("a table of times leaves the types that it does not name", () => {
  const h = hierarchy().actor("a", { times: { arm: 6, dsp: 7 } });
  assertEquals(timesOf(h.withTimesFrom("actor,type,time\na,dsp,3\n").flatten()), { time: "3", arm: "6", dsp: "3" });
  assertEquals(timesOf(h.withTimesFrom("actor,time\na,3\n").flatten()), { time: "3", arm: "3", dsp: "3" });
});

Deno.test("a misspelt type or option of withTimes() is refused", () => {
  const g = graph().actor("a");
  assertThrows(() => mapping(g, chip).withTimes({ a: 1 }, { type: "dps" }), ModelError, 'Did you mean "dsp"?');
  assertThrows(() => g.withTimes({ a: 1 }, { typ: "dsp" }), UsageError, 'Did you mean "type"?');
});

Deno.test("times, tokens and capacities change on every model that has them", () => {
  const pair = (start) => start.actor("a", { time: 2 }).actor("b").channel("a", "b", { produce: 2, capacity: 1 });
  const stuck = pair(hierarchy()).channel("b", "a", { consume: 2 });
  const { capacities, tokens } = stuck.liveness().remedy;
  assertEquals(stuck.withCapacities(capacities).withTokens(tokens).liveness().live, true);
  const ring = graph().actor("a", { time: 2 }).actor("b").channel("a", "b").channel("b", "a", { name: "back" });
  const design = mapping(ring, chip).order("p", "a").order("q", "b");
  assertEquals(String(design.withTokens({ back: 1 }).throughput().period), "3");
  const pooled = ring.withTokens({ back: 2 }).pool("core", { capacity: 1, hold: 1 });
  assertEquals(String(pooled.withTimes({ b: 5 }).throughput().period), "7");
});
