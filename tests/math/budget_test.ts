import { Budget } from "../../lib/math/budget.ts";
import { assert, assertEquals, assertFalse } from "../assert.ts";

Deno.test("a spent budget stays spent, and so do its parts", () => {
  const budget = new Budget("test", { timeLimit: 0 });
  assert(budget.part(0.5).spent());
  assert(budget.spent() && budget.tick());
  assertEquals([budget.reason, budget.remaining], ["time", 0]);
});

Deno.test("a part may end while its whole goes on", () => {
  const budget = new Budget("test", { timeLimit: 1000 });
  assert(budget.part(0).spent());
  assertFalse(budget.spent());
  assertFalse(Budget.unlimited().part(0.5).spent());
});

Deno.test("a search that keeps allocating reaches the memory limit", () => {
  const budget = new Budget("", { memoryLimit: 5 });
  const kept = [];
  const pause = new Int32Array(new SharedArrayBuffer(4));
  while (!budget.spent()) {
    kept.push(new Uint8Array(1e6));
    Atomics.wait(pause, 0, 0, 10);
  }
  assertEquals(budget.reason, "memory");
});
