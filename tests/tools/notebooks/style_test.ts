import { reviewStyle } from "../../../tools/notebooks/style.ts";
import { assertEquals, assertStringIncludes } from "../../assert.ts";
import { code } from "./cells.ts";

Deno.test("code cells are formatted and linted one by one; prose and broken code are left alone", async () => {
  const prose = { cell_type: "markdown", metadata: {}, source: "a  +  b" };
  const { cells, findings } = await reviewStyle([prose, code("let usedLater='x'"), code("1;\nvar old;"), code("(((")]);
  assertEquals(cells.map((cell) => cell.source), ["a  +  b", 'let usedLater = "x";', "1;\nvar old;", "((("]);
  assertEquals(findings.map(({ cell }) => cell), [2]);
  assertStringIncludes(findings[0].message, "no-var, line 2");
});
