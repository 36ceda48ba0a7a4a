import { labArguments } from "../../../tools/jupyter/server.ts";
import { assert, assertEquals } from "../../assert.ts";
import { Scratch } from "../scratch.ts";

Deno.test("JupyterLab opens the tour, unless the user's arguments say otherwise", () => {
  using scratch = new Scratch();
  scratch.write("notebooks/00-tour.ipynb", "");
  assert(labArguments(scratch.folder, []).includes("--LabApp.default_url=/lab/tree/notebooks/00-tour.ipynb"));

  const own = ["--port", "8890", "--LabApp.default_url=/lab"];
  const args = labArguments(scratch.folder, own);
  assertEquals(args.slice(-3), own);
  assertEquals(args.filter((arg) => arg.includes("default_url")).length, 1);
});
