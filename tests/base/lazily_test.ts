import { lazily, postponingLoads } from "../../lib/base/lazily.ts";
import { assert, assertEquals, assertFalse, assertThrows } from "../assert.ts";

Deno.test("a postponed load runs once, after the work", () => {
  let loads = 0;
  const get = lazily(() => ++loads);
  assert(postponingLoads((isVoid) => {
    assertFalse(isVoid());
    assertThrows(get, Error, "not loaded yet");
    assertThrows(get, Error, "not loaded yet");
    assertEquals([isVoid(), loads], [true, 0]);
  }));
  assertFalse(postponingLoads(() => assertEquals([loads, get(), loads], [1, 1, 1])));
});

Deno.test("a load that fails is postponed once, and then throws its own error", () => {
  const get = lazily(() => BigInt("x"));
  assert(postponingLoads(() => assertThrows(get, Error, "not loaded yet")));
  assertFalse(postponingLoads(() => assertThrows(get, SyntaxError)));
});
