import { capacityStep, leastCapacity } from "../../../lib/analysis/buffers/bounds.ts";
import { assert, assertEquals } from "../../assert.ts";
import { leastCapacityByTrial } from "../../oracles/buffer_front.ts";
import { fc, forAll } from "../../random.ts";

const rates = fc.array(fc.nat(6), { minLength: 1, maxLength: 4 }).filter((list) => list.some((rate) => rate > 0));
const channels = fc.tuple(
  rates,
  rates,
  fc.nat(14),
  fc.array(fc.nat(3), { maxLength: 4 }),
  fc.integer({ min: 1, max: 3 }),
)
  .map(([produce, consume, tokens, extra, scale]) => ({
    produce: produce.map((rate) => rate * scale),
    consume: consume.map((rate) => rate * scale),
    threshold: consume.map((rate, phase) => rate * scale + (extra[phase] ?? 0)),
    tokens,
  }));

Deno.test("the least capacity of an SDF channel follows the known formula, also for huge rates", () => {
  assertEquals(leastCapacity({ produce: [2], consume: [3], tokens: 0 }), 4);
  assertEquals(leastCapacity({ produce: [20], consume: [50], tokens: 7 }), 67);
  assertEquals(leastCapacity({ produce: [1e12], consume: [1e12 + 1], tokens: 0 }), 2e12);
  assertEquals(capacityStep({ produce: [20], consume: [50], tokens: 7 }), 10);
  assertEquals(leastCapacity({ produce: [0], consume: [0], tokens: 3 }), 3);
});

Deno.test("the least capacity is exact with phases and thresholds", () => {
  forAll(channels, (channel) => assertEquals(leastCapacity(channel), leastCapacityByTrial(channel)), 400);
});

Deno.test("with initial phases the least capacity is a lower bound, a whole number of steps below", () => {
  forAll(fc.tuple(channels, rates, rates), ([cyclic, initialProduce, initialConsume]) => {
    const channel = { ...cyclic, initialProduce, initialConsume };
    const gap = leastCapacityByTrial(channel) - leastCapacity(channel);
    assert(gap >= 0 && gap % capacityStep(channel) === 0);
  });
});
