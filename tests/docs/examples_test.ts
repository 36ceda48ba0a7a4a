import { capture } from "../../tools/support.ts";
import { assert, assertEquals, assertFalse } from "../assert.ts";
import { Scratch } from "../tools/scratch.ts";
import { examplesOf, moduleOf, programOf } from "./examples.ts";
import { filesLike, PAGES, read } from "./sources.ts";

/** Runs examples in a folder of their own, which holds a copy of examples/ for those that read files. */
async function run(examples) {
  using scratch = new Scratch();
  const cwd = scratch.copy(["examples"], ".");
  const program = scratch.write("program.ts", programOf(examples));
  return await capture(Deno.execPath(), ["run", "--allow-all", "--quiet", "--no-config", program], { cwd });
}

/** The type errors in the examples of these `[file, text]` pairs, each as "file:line: message". */
async function typeErrors(sources) {
  using scratch = new Scratch();
  const checked = sources.filter(([file, text]) => examplesOf(file, text).length > 0);
  const modules = checked.map(([file, text], i) => scratch.write(`example${i}.ts`, moduleOf(examplesOf(file, text))));
  const { ok, stderr } = await capture(Deno.execPath(), ["check", "--quiet", "--no-config", ...modules], {
    env: { NO_COLOR: "1" },
  });
  const errors = [...stderr.matchAll(/^(?:error: )?TS\d+ \[ERROR\]: (.*)[^]*?^ +at (.*):(\d+):\d+$/gm)].map(
    ([, message, url, line]) => `${checked[/example(\d+)\.ts$/.exec(url)?.[1]]?.[0] ?? url}:${line}: ${message}`,
  );
  assert(ok || errors.length > 0, `deno check failed:\n${stderr}`);
  return errors;
}

const fenced = (...blocks) => blocks.map((code) => "```ts\n" + code + "\n```\n").join("");

const SOURCES = [...PAGES, ...filesLike("*.ts", "lib/**/*.ts", "examples/**/*.ts")].map((file) => [file, read(file)]);

Deno.test("the examples in the manual and in doc comments run, and give the values that they state", async () => {
  const examples = SOURCES.flatMap(([file, text]) => examplesOf(file, text));
  assert(examples.length > 100, `Only ${examples.length} examples were found.`);
  const { ok, stderr } = await run(examples);
  assert(ok, `\n${stderr}`);
});

Deno.test("a wrong example fails with its place, and does not hide the next", async () => {
  const { ok, stderr } = await run([
    ...examplesOf("a.md", fenced("const n = 2;", "n + 1; // 3\nn * 2; // 5, at most", "console.assert(n === 3);")),
    ...examplesOf("b.md", fenced('Deno.test("t", () => missing());') + "```ts ignore\nnot code\n```\n"),
    ...examplesOf("c.ts", fenced("const m = 1;", "m;").replace(/^/gm, " * ")),
  ]);
  assertFalse(ok);
  assertEquals(stderr.trim().split(/\r?\n/), [
    "a.md:5: n * 2 is 4, not 5",
    "a.md:9: Error: console.assert failed",
    "b.md:2: ReferenceError: missing is not defined",
    "c.ts:5: ReferenceError: m is not defined",
  ]);
});

Deno.test("the examples have no type errors", async () => {
  // One run for both, because checking the library takes most of the time.
  const wrong = fenced('import { graph } from "./mod.ts";\nconst g = graph("g");', "g.throughput().period.eq(1);");
  assertEquals(await typeErrors([...SOURCES, ["wrong.md", wrong]]), [
    "wrong.md:6: Object is possibly 'null' or 'undefined'.",
  ]);
});
