import { Rational, UsageError } from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { fc, forAll } from "../random.ts";

Deno.test("decimals, fractions and exponents are read exactly", () => {
  const cases = [[0.1, "1/10"], ["21/2", "21/2"], ["1.5e3", "1500"], [1e-7, "1/10000000"], [" 6/-4 ", "-3/2"], [
    ".5",
    "1/2",
  ]];
  for (const [value, text] of [...cases, [2n ** 70n, String(2n ** 70n)], [2 ** 60, String(2n ** 60n)], [-0, "0"]]) {
    assertEquals(String(Rational.from(value)), text);
  }
});

Deno.test("what is not a number is refused", () => {
  for (const value of ["", ".", "1/0", "1/2/3", "abc", "1e99999", NaN, Infinity, null, undefined, {}, [1]]) {
    assertThrows(() => Rational.from(value), UsageError, "must be a number");
  }
  assertThrows(() => Rational.ONE.div(0), UsageError, "by zero");
});

Deno.test("arithmetic obeys the field laws, and rounding brackets the value", () => {
  const fraction = fc.tuple(fc.bigInt(), fc.bigInt({ min: 1n })).map(([num, den]) => Rational.of(num, den));
  forAll(fc.tuple(fraction, fraction, fraction), ([a, b, c]) => {
    assertEquals(a.add(b).mul(c), a.mul(c).add(b.mul(c)));
    assertEquals(a.add(b).sub(b), a);
    if (!b.eq(0)) assertEquals(a.div(b).mul(b), a);
    assert(a.ge(a.floor()) && a.lt(a.floor() + 1n) && a.le(a.ceil()) && a.gt(a.ceil() - 1n));
    assertEquals(Rational.from(JSON.parse(JSON.stringify(a))), a);
    assertEquals(Rational.from(structuredClone(a)), a);
  });
});

Deno.test("a fraction of huge parts still converts to a double", () => {
  assertAlmostEquals(Number(Rational.of(3n * 10n ** 400n + 1n, 2n * 10n ** 400n)), 1.5);
});
