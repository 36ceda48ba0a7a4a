import { LibraryError } from "../../../lib/view/draw/libraries.ts";
import { drawVegaLite } from "../../../lib/view/draw/vega.ts";
import { figure } from "../../../lib/view/figure.ts";
import { toBundle } from "../../../lib/view/jupyter.ts";
import { FileError, graph, table, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { Scratch } from "../../tools/scratch.ts";
import { gallery, imageIn, textsOf } from "../../view/support.ts";

const result = graph("<i>g").actor("a").actor("=b").channel("a", "=b", { produce: 20 }).consistency();

Deno.test("the terminal gets the finding and an aligned table", () => {
  const lines = ["actor  repetitions", "─────  ───────────", "a                1", "=b              20"];
  assertEquals(Deno.inspect(result), [result.finding, "", ...lines].join("\n"));
  assertStringIncludes(String(table(Array.from({ length: 99 }, (_, i) => ({ i })))), "Showing 12 of 99 rows.");
});

Deno.test("a notebook gets the finding and an image that needs no trust", async () => {
  const bundle = await result[Symbol.for("Jupyter.display")]();
  assertEquals(Object.keys(bundle), ["text/plain", "text/html"]);
  assertStringIncludes(bundle["text/html"], "&lt;i&gt;g is consistent");
  assertEquals(imageIn(bundle["text/html"]), await result.svg());
});

Deno.test("an interactive figure has no HTML to outrank it, and both its forms carry the finding", async () => {
  const bundle = await toBundle({ finding: "Costs $1.", figure: () => gallery("a", "b").staircase, rows: () => [] });
  const vegaLite = "application/vnd.vegalite.v5+json";
  assertEquals(Object.keys(bundle), ["text/plain", vegaLite, "text/markdown"]);
  assert(textsOf((await drawVegaLite(bundle[vegaLite])).body).includes("Costs $1."));
  assertStringIncludes(bundle["text/markdown"], "Costs <span>&#36;</span>1.");
  assert(textsOf(imageIn(bundle["text/markdown"])).includes("a"));
});

Deno.test("without its drawing library a notebook shows the remedy and the rows", async () => {
  const broken = figure({ title: "t", draw: () => Promise.reject(new LibraryError("Check the connection.")) });
  const bundle = await toBundle({ finding: "Found.", figure: () => broken, rows: () => [{ size: 42 }] });
  for (const part of ["Found.", "Check the connection.", "<td>42</td>"]) {
    assertStringIncludes(bundle["text/html"], part);
  }
});

Deno.test("save writes text formats at once, and figures when awaited", async () => {
  using scratch = new Scratch();
  const read = (name) => Deno.readTextFileSync(scratch.path(name));
  result.save(scratch.path("r.CSV"));
  result.save(scratch.path("r.json"));
  assertEquals(read("r.CSV"), "actor,repetitions\na,1\n'=b,20\n");
  assertEquals(JSON.parse(read("r.json")), result.toJSON());
  await result.save(scratch.path("r.svg"), { theme: "dark", width: 300 });
  await result.save(scratch.path("r.html"));
  assertEquals(read("r.svg"), await result.svg({ theme: "dark", width: 300 }));
  assertStringIncludes(read("r.html"), "<td>20</td>");
  assertFalse(read("r.html").includes("<i>"));
});

Deno.test("save and svg name what is wrong, and write nothing", () => {
  using scratch = new Scratch();
  assertThrows(() => result.save(scratch.path("r.png")), UsageError, ".svg, .html, .csv or .json");
  assertThrows(() => result.save(scratch.path("r.constructor")), UsageError);
  assertThrows(() => result.save(scratch.path("r.csv"), { theme: "dark" }), UsageError, ".svg files only");
  assertThrows(() => result.save(scratch.path("none", "r.csv")), FileError, "folder does not exist");
  assertThrows(() => result.svg({ theme: "drak" }), UsageError, 'Did you mean "dark"?');
  assertEquals([...Deno.readDirSync(scratch.folder)], []);
});

Deno.test("drawing and long searches need no permission, and write nothing to a pipe", async () => {
  const address = (path) => JSON.stringify(new URL(path, import.meta.url).href);
  using scratch = new Scratch();
  scratch.write(
    "main.ts",
    `import { gallery } from ${address("../../view/support.ts")};
     import { showProgress } from ${address("../../../lib/view/progress.ts")};
     showProgress({ id: 1, task: "search", status: "", elapsed: 2, timeLimit: 30, done: false });
     for (const figure of Object.values(gallery("a", "b"))) console.log((await figure.svg()).slice(0, 4));`,
  );
  const args = ["run", "--quiet", "--no-prompt", "--no-config", scratch.path("main.ts")];
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  assertEquals([stderr, stdout].map((bytes) => new TextDecoder().decode(bytes)), ["", "<svg\n".repeat(8)]);
});

Deno.test("saving with write permission alone names both flags, and leaves no file", async () => {
  using scratch = new Scratch();
  const library = JSON.stringify(new URL("../../../mod.ts", import.meta.url).href);
  scratch.write("main.ts", `import { graph } from ${library}; graph().save("g.csv");`);
  const args = ["run", "--no-prompt", "--no-config", "--allow-write", "main.ts"];
  const { stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: scratch.folder }).output();
  assertStringIncludes(new TextDecoder().decode(stderr), "--allow-read and --allow-write");
  assertEquals(Array.from(Deno.readDirSync(scratch.folder), ({ name }) => name), ["main.ts"]);
});
