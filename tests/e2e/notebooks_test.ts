import { locateVenv } from "../../tools/jupyter/venv.ts";
import { type Cell, parseNotebook, serializeNotebook, textOf } from "../../tools/notebooks/ipynb.ts";
import { capture } from "../../tools/support.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes } from "../assert.ts";
import { code, printed } from "../tools/notebooks/cells.ts";
import { Scratch } from "../tools/scratch.ts";
import { testWith } from "./support/requirements.ts";

testWith(["jupyter"], "the notebooks command, in a lone clone", async (t) => {
  using scratch = new Scratch();
  const clone = scratch.copy(["deno.json", "tools"], "clone");
  const write = (name: string, cells: Cell[]) => scratch.write(`clone/notebooks/${name}`, serializeNotebook({ cells }));
  const notebooks = (...args: string[]) =>
    capture(Deno.execPath(), ["task", "notebooks", ...args], {
      cwd: clone,
      env: { SLUICE_VENV: locateVenv().folder, INIT_CWD: clone },
    });

  const good = write("good.ipynb", [
    code("for (const n of [1,2,3]) console.log(n)"),
    code("performance.now();", [], ["timing"]),
    code('Deno.readTextFileSync("../../shared/absent.txt");', [printed("kept\n")], ["shared"]),
    code('throw new RangeError("on purpose");', [], ["raises-exception"]),
    code("console.log(`${Deno.cwd()}/file.txt`);"),
  ]);

  await t.step("formats cells, stores their outputs, and skips those that need ../shared", async () => {
    const run = await notebooks();
    assert(run.ok, run.stdout + run.stderr);
    assertStringIncludes(run.stdout, "skipped, as there is no ../shared");
    const { cells } = parseNotebook(Deno.readTextFileSync(good));
    assertEquals(textOf(cells[0].source), "for (const n of [1, 2, 3]) console.log(n);");
    assertEquals(cells[0].outputs, [printed(["1\n", "2\n", "3\n"])]);
    assertEquals(cells[2].outputs, [printed(["kept\n"])]);
    assertEquals(cells[3].outputs[0].traceback, ["RangeError: on purpose"]);
    assertEquals(cells[4].outputs, [printed(["notebooks/file.txt\n"])]);
  });

  await t.step("changes nothing the second time, nor a notebook that fails", async () => {
    const broken = write("broken.ipynb", [code("1;", [printed("old\n")]), code("undefinedName;")]);
    const before = [good, broken].map((path) => Deno.readTextFileSync(path));
    const run = await notebooks();
    assertFalse(run.ok);
    assertStringIncludes(run.stdout, "cell 2 (undefinedName;): ReferenceError: undefinedName is not defined");
    assertStringIncludes(run.stdout, "Notebooks: 1 ok, 1 failed.");
    assertEquals([good, broken].map((path) => Deno.readTextFileSync(path)), before);
  });

  await t.step("in check mode, names a stale cell with its difference, and writes nothing", async () => {
    const stale = write("stale.ipynb", [code("console.log(6 * 7);", [printed("41\n")])]);
    const before = Deno.readTextFileSync(stale);
    const run = await notebooks("--check", stale, good);
    assertFalse(run.ok);
    assertStringIncludes(run.stdout, "cell 1 (console.log(6 * 7);): stale output\n    - 41\n    + 42");
    assertStringIncludes(run.stdout, "Notebooks: 1 ok, 1 stale.");
    assertEquals(Deno.readTextFileSync(stale), before);
  });

  await t.step("names a cell that never ends, and one that ends the kernel", async () => {
    const [endless, fatal] = [
      write("endless.ipynb", [code("while (true);")]),
      write("x.ipynb", [code("Deno.exit();")]),
    ];
    assertStringIncludes((await notebooks("--timeout=1", endless)).stdout, "still running after 1 s");
    assertStringIncludes((await notebooks(fatal)).stdout, "cell 1 (Deno.exit();): the kernel died");
  });
});
