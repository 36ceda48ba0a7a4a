import { findNotebooks } from "../../../tools/notebooks/find.ts";
import { ToolError } from "../../../tools/support.ts";
import { assertEquals, assertThrows } from "../../assert.ts";
import { Scratch } from "../scratch.ts";

Deno.test("folders are searched in depth, without checkpoints, and no notebook is listed twice", () => {
  using scratch = new Scratch();
  const [a, b] = ["n/a.ipynb", "n/deep/b.ipynb", "n/.ipynb_checkpoints/a.ipynb", "n/notes.md"]
    .map((name) => scratch.write(name, ""));
  assertEquals(findNotebooks([b, "n"], scratch.folder), [a, b]);
  assertThrows(() => findNotebooks(["n/c.ipynb"], scratch.folder), ToolError, "no file or folder n/c.ipynb");
  assertThrows(() => findNotebooks(["n/notes.md"], scratch.folder), ToolError, "no notebook at n/notes.md");
});
