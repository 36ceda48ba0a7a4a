import { parseExpression, printExpression } from "../../lib/model/expression.ts";
import { hierarchy, ModelError, UsageError } from "../../mod.ts";
import { assertEquals, assertThrows } from "../assert.ts";
import { fc, forAll } from "../random.ts";

const valueOf = (text) => hierarchy().parameter("N", 6).parameter("x", text).parameters.x;

Deno.test("expressions follow the usual precedence, and stay exact", () => {
  const values = {
    "1 + 2 * 3 - 4 / 8": "13/2",
    "-2^2": "-4",
    "2^3^2": "512",
    "2 ** -2": "1/4",
    "0.1 + 0.2 == 0.3": "1",
    "1e3 + .5": "2001/2",
    "-7 % 3": "2",
    "N > 5 && !(N >= 7) || 1 / 0": "1",
    "2^64 + 1": "18446744073709551617",
    "if(N - 6, 1 / (N - 6), 9)": "9",
    "floor(N / 4) + ceil(N / 4) + round(2.5) + abs(-1)": "7",
    "min(3, N, 2) * max(1, N)": "12",
    "gcd(N, 4) + lcm(N, 4)": "14",
  };
  for (const [text, value] of Object.entries(values)) assertEquals(String(valueOf(text)), value, text);
});

Deno.test("PREESM's functions have its values, in doubles where it uses them", () => {
  const values = {
    "geo_sum(4, 0.5, 3)": 7,
    "geo_sum(2, 1, 5)": 10,
    "pow_div_max(2, 800)": 5,
    "sqrt(16)": 4,
    "floor(ln(8) / ln(2))": 3,
  };
  for (const [text, value] of Object.entries(values)) assertEquals(Number(valueOf(text)), value, text);
});

Deno.test("random sums and products equal JavaScript's, also after printing", () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: -9, max: 9 }).map((n) => ({ text: `(${n})`, value: n })),
      fc.tuple(tie("tree"), fc.constantFrom("+", "-", "*"), tie("tree")).map(([a, sign, b]) => (
        {
          text: `(${a.text} ${sign} ${b.text})`,
          value: sign === "+" ? a.value + b.value : sign === "-" ? a.value - b.value : a.value * b.value,
        }
      )),
    ),
  }));
  forAll(tree, ({ text, value }) => {
    for (const form of [text, printExpression(parseExpression(text).syntax)]) {
      assertEquals(Number(valueOf(form)), value + 0, form);
    }
  });
});

Deno.test("text that is no expression is refused at once, and never run", () => {
  const problems = {
    "2 +": "is missing at its end",
    "(1": '")" is missing',
    "2 N": 'an operator is needed at character 3, not "N"',
    "flor(2)": 'Did you mean "floor"?',
    "min()": "a number or a name is needed",
    "if(1, 2)": "takes 3 values, not 2",
    "Deno.exit(1)": "an operator is needed at character 5",
    "constructor(1)": 'no function "constructor"',
    "": "is missing",
    [`${"(".repeat(500)}1${")".repeat(500)}`]: "nested too deeply",
    ["1+".repeat(5000) + "1"]: "too long",
  };
  for (const [text, problem] of Object.entries(problems)) {
    assertThrows(() => hierarchy().parameter("x", text), UsageError, problem);
  }
  for (const text of ["1 / (N - 6)", "9^9^9", "sqrt(-1)", "ln(0)"]) {
    assertThrows(() => valueOf(text), ModelError, "no finite value");
  }
  assertThrows(() => valueOf("toString"), ModelError, 'unknown parameter "toString"');
});
