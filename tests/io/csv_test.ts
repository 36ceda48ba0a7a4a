import { toCsv } from "../../lib/io/csv.ts";
import { Rational } from "../../mod.ts";
import { assertEquals } from "../assert.ts";

Deno.test("CSV has every column, exact numbers and quoted texts", () => {
  const rows = [{ a: 'x,"y"\nz', b: Rational.of(21, 2) }, { b: 10n ** 20n, constructor: true }, { a: null, b: -1.5 }];
  assertEquals(toCsv(rows), 'a,b,constructor\n"x,""y""\nz",21/2,\n,100000000000000000000,true\n,-1.5,\n');
  assertEquals([toCsv([]), toCsv([{ a: null }])], ["", 'a\n""\n']);
});

Deno.test("texts and headings that a spreadsheet would run are disarmed", () => {
  const lines = toCsv(["=1+1", "+x", "-x", "@x", " =x", "\tx", "a;=x", "-3"].map((text) => ({ "=h": text }))).split(
    "\n",
  );
  assertEquals(lines, ["'=h", "'=1+1", "'+x", "'-x", "'@x", "' =x", `"'\tx"`, '"a;=x"', "-3", ""]);
});
