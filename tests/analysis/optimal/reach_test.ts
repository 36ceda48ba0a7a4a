import { reach } from "../../../lib/analysis/optimal/reach.ts";
import { verifyReach } from "../../../lib/analysis/optimal/verify_reach.ts";
import { graph, ModelError, UsageError, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertThrows } from "../../assert.ts";
import { allSnapshots } from "../../oracles/unit_tick.ts";
import { forAll, graphs } from "../../random.ts";
import { on, runningExample } from "./cases.ts";

Deno.test("the running example deadlocks with capacity 3, and not with 4", () => {
  const [small, large] = [3, 4].map((capacity) => on(runningExample({ capacity }), 2).reach("deadlock"));
  assertEquals([small.reachable, large.reachable, small.witness.tokens], [true, false, { uv: 2, vw: 1 }]);
  assert(small.verify() && large.verify());
});

Deno.test("the first return to the initial tokens gives the repetition vector", () => {
  const back = on(runningExample(), 4).reach({
    tokens: { uv: 0, vw: 0 },
    running: { u: 0, v: 0, w: 0 },
    initial: false,
  });
  assertEquals([back.witness.fired, String(back.witness.time), back.verify()], [{ u: 4, v: 2, w: 3 }, "11", true]);
  assertEquals(String(on(runningExample(), 2).reach({ fired: { u: 8, v: 4, w: 6 } }).witness.time), "22");
});

Deno.test("what can run at once depends on the processors", () => {
  const three = (m) => m.reach({ running: { w: 3 } }).reachable;
  const g = runningExample();
  assertEquals([three(on(g, 2)), three(on(g, 3)), three(on(g, 3).colocate("v", "w"))], [false, true, false]);
});

Deno.test("the untimed states are those of a tick-by-tick search", () => {
  forAll(graphs({ shape: "strong", maxActors: 3, maxCycles: 2, minTime: 1, maxTime: 3, maxExtraChannels: 1 }), (g) => {
    const [m, seen] = [on(g, 2), new Set()];
    const expected = allSnapshots(m, 1500);
    if (!expected) return;
    assertFalse(m.reach(({ tokens, running }) => !seen.add(JSON.stringify({ tokens, running }))).reachable);
    assertEquals(seen, new Set(expected.map((state) => JSON.stringify(state))));
    assert(m.reach(expected.at(-1)).verify());
  }, 30);
});

Deno.test("endless states give an unknown verdict, and bad goals an error", () => {
  const m = on(graph("open").actor("a").actor("b").channel("a", "b", { name: "c" }), 2);
  const result = m.reach(({ tokens }) => tokens.c < 0, { timeLimit: 0.02 });
  assertEquals([result.reachable, result.complete], [null, false]);
  assertThrows(() => m.reach({ tokens: { d: 1 } }), ModelError, '"d"');
  assertThrows(() => m.reach("stuck"), UsageError, "deadlock");
  assertThrows(() => m.reach(() => undefined), UsageError, "true or false");
  const goal = { tokens: new Map([["c", 2]]) }, data = reach(m.model, goal);
  assertThrows(() => verifyReach(m.model, { tokens: new Map([["c", 3]]) }, data), VerificationError, "goal");
  assertThrows(
    () => verifyReach(m.model, goal, { ...data, witness: { ...data.witness, tokens: { c: 1 } } }),
    VerificationError,
  );
});
