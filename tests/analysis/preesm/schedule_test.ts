import { resolve } from "../../../lib/analysis/hierarchy/resolve.ts";
import { scenarioSchedule } from "../../../lib/analysis/preesm/schedule.ts";
import { verifyScenarioSchedule } from "../../../lib/analysis/preesm/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { hierarchy, ModelError, platform, preesmScenario, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { example } from "../../io/preesm/support.ts";
import { build, hierarchies, interpret } from "../../oracles/hierarchy.ts";
import { fc, forAll } from "../../random.ts";

const pair = hierarchy("pair").actor("a", { time: 2 }).actor("b", { time: 3 })
  .channel("a", "b", { produce: 5, consume: 5, tokenSize: 4 });
const duo = platform("duo").processors(2);
const wired = duo.link("p0", "p1", { bandwidth: 8 });
const apart = { constraints: { a: "p0", b: "p1" } };

Deno.test("a transfer takes its bytes over the bandwidth, and only between processors", () => {
  const makespan = (options, settings?) => String(preesmScenario(pair, wired, options).schedule(settings).makespan);
  assertEquals([makespan({}), makespan(apart), makespan(apart, { transfers: false })], ["5", "15/2", "5"]);
  const cut = wired.processors(1);
  assertThrows(
    () => preesmScenario(pair, cut, { constraints: { a: "p0", b: "p2" } }).schedule(),
    ModelError,
    "no route",
  );
});

Deno.test("firings keep to their constraints, and copies take time when asked", () => {
  const scenario = example("scenario");
  const [free, copying] = [scenario.schedule(), scenario.schedule({ copies: true })];
  assert(free.verify() && copying.verify() && scenario.schedule({ execution: "hierarchical" }).verify());
  const places = (actor) => [...new Set(free.firings.filter((f) => f.actor === actor).map((f) => f.processor))].sort();
  assertEquals([places("show"), places("denoise/blur")], [["Core0"], ["Core0", "Core1"]]);
  const { start, end } = copying.firings.find(({ actor }) => actor === "copy");
  assertEquals(Number(end.sub(start)), 1 + 96 / 8);
  assertThrows(() => scenario.mapping().assign("show", "Core1"), ModelError, "cannot run on");
  const narrowed = preesmScenario(pair, wired, apart).mapping();
  assertEquals({ ...narrowed.complete().places }, { a: "p0", b: "p1" });
  assertEquals(narrowed.graph.channels[0].tokenSize, 20);
});

Deno.test("on random hierarchies it is verified, between the bounds, and finds deadlocks", () => {
  forAll(fc.tuple(hierarchies(), fc.integer({ min: 1, max: 3 })), ([spec, count]) => {
    const h = build(spec);
    const schedule = preesmScenario(h, platform("chip").processors(count)).schedule({ transfers: false });
    assert(schedule.verify());
    assertEquals(schedule.deadlock, interpret(spec) === null);
    if (schedule.deadlock) return;
    const { total } = h.workload();
    assert(schedule.makespan.ge(total.div(count)) && schedule.makespan.le(total.div(count).add(h.latency().latency)));
  }, 60);
  assertStringIncludes(String(preesmScenario(hierarchy("empty"), duo).schedule()), "takes 0");
});

Deno.test("verify() rejects a wrong processor, time or start", () => {
  const deployment = { platform: wired.model, allowed: [["a", ["p0"]], ["b", ["p1"]]], special: [], copySpeeds: [] };
  const { data, graph } = scenarioSchedule(resolve(pair.model).top, deployment, {}, Budget.unlimited());
  const [a, b] = data.firings;
  const refuses = (firing, words) => {
    const tampered = { ...data, guarantee: "heuristic", makespan: firing.end, firings: [a, firing] };
    assertThrows(() => verifyScenarioSchedule(tampered, graph, deployment, {}), VerificationError, words);
  };
  refuses({ ...b, processor: "p0" }, "may not run on");
  refuses({ ...b, end: b.end.add(1) }, "does not take 3");
  refuses({ ...b, start: b.start.sub(1), end: b.end.sub(1) }, "before it arrives");
});
