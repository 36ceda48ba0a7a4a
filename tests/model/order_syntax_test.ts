import { UsageError } from "../../mod.ts";
import { foldNames, runsOf } from "../../lib/model/order.ts";
import { anOrder, formatOrder, parseOrder } from "../../lib/model/order_syntax.ts";
import { assertEquals, assertThrows } from "../assert.ts";
import { unroll } from "../oracles/program_counters.ts";
import { fc, forAll } from "../random.ts";

function written(order) {
  const { prefix, loop } = anOrder(order, "order");
  return `${unroll(prefix).join("|")} / ${unroll(loop).join("|")}`;
}

Deno.test("orders nest, quote, and may have a prefix", () => {
  assertEquals(written("a^2 (b c)^3"), " / a|a|b|c|b|c|b|c");
  assertEquals(written(" a0(a2) ^ 2, x->y "), " / a0|a2|a2|x->y");
  assertEquals(written("(a b^2)*"), " / a|b|b");
  assertEquals(written("a^2 (b a)*"), "a|a / b|a");
  assertEquals(written(`"low pass"^2 'say "x"' "\\""`), ' / low pass|low pass|say "x"|"');
  assertEquals(written(["a^2", ["b", 2], [["c", "d"], 2]]), " / a^2|b|b|c|d|c|d");
});

Deno.test("a malformed order is refused at its column", () => {
  const faults = {
    "": "a name is missing",
    "a (b": "a ) is missing at column 5",
    "a b)": "a ) has no ( at column 4",
    "a ()": "brackets hold nothing",
    "^2": "^ must follow",
    "a^2^3": "^ must follow",
    "a^0": "whole number from 1",
    "a^1.5": "whole number from 1",
    "a^": "whole number from 1",
    "a* b": "nothing can follow",
    "(a*)": "* must follow",
    'a "b': "a quote is never closed at column 3",
    ["(".repeat(100_000)]: "nest deeper",
  };
  for (const [text, message] of Object.entries(faults)) {
    assertThrows(() => parseOrder(text, "order"), UsageError, message);
  }
  for (const order of [7, [], [7], [["a", 0]]]) assertThrows(() => anOrder(order, "order"), UsageError, "must be");
});

Deno.test("folding, printing and reading keep any sequence of any names", () => {
  const names = fc.array(fc.string({ minLength: 1, maxLength: 3 }), { minLength: 3, maxLength: 3 });
  forAll(fc.tuple(names, fc.array(fc.nat(2), { minLength: 1, maxLength: 40, size: "max" })), ([names, picks]) => {
    const sequence = picks.map((pick) => names[pick]);
    const { loop } = parseOrder(formatOrder({ prefix: [], loop: foldNames(sequence) }), "order");
    assertEquals(runsOf(loop, "order").flatMap(({ name, count }) => new Array(count).fill(name)), sequence);
  });
  assertEquals(formatOrder({ prefix: [], loop: foldNames("ababcababcdd") }), "((a b)^2 c)^2 d^2");
});
