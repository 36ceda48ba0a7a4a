/** The two ways to install of docs/installation.md, each from a folder outside the checkout. */

import { globSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { prepareJupyter } from "../../tools/jupyter/environment.ts";
import { execute } from "../../tools/notebooks/execute.ts";
import { capture, exists, ROOT, tail } from "../../tools/support.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { Scratch } from "../tools/scratch.ts";
import { PATIENCE, testWith } from "./support/requirements.ts";

/** Where a project imports the three entry points from. */
interface Entries {
  readonly main: string;
  readonly examples: string;
  readonly testing: string;
}

const CLONE = { main: "./sluice/mod.ts", examples: "./sluice/examples/models/mod.ts", testing: "./sluice/testing.ts" };
const PACKAGE = { main: "@sluice/sluice", examples: "@sluice/sluice/examples", testing: "@sluice/sluice/testing" };

const SOURCES = ["deno.json", "mod.ts", "testing.ts", "lib", "examples", "LICENSE", ".gitignore"];

/** The main job as cells. It reaches every part that is found at run time: solver, workers and drawing libraries. */
const job = ({ main, examples, testing }: Entries) => [
  `import { graph, load, mapping, platform, sweep } from "${main}";
   import { h263Decoder } from "${examples}";
   import { assertPeriod } from "${testing}";
   graph("mixer", { concurrency: 1 }).actor("a", { time: 100 }).actor("b", { time: 300 })
     .channel("a", "b", { name: "ab", produce: 20, consume: 50 }).save("mixer.xml");
   const g = load("mixer.xml");
   assertPeriod(h263Decoder, { atMost: 340_000 });`,
  `const swept = await sweep({ ab: [60, 100, 140] }, ({ ab }) => g.withCapacities({ ab }), { using: { g }, workers: 2 });
   const found = {
     front: g.bufferFront().points.map(({ size, period }) => size + ":" + period).join(),
     solved: g.liveCapacities({ method: "milp" }).size,
     mapped: String(mapping(g, platform("duo").processors(2)).optimalSchedule().period),
     workers: swept.workers,
     warnings: swept.warnings,
     swept: swept.rows().map((row) => row.period).join(),
   };
   Deno.writeTextFileSync("found.json", JSON.stringify(found));`,
  "g;",
  "g.simulate();",
  "g.bufferFront();",
];

const FOUND = {
  front: "60:1100,70:1000,80:900,90:800,100:700,110:600",
  solved: 60,
  mapped: "600",
  workers: 2,
  warnings: [],
  swept: "1100,700,600",
};

const SCRIPT_ENDING = `
  await g.save("graph.svg");
  await g.simulate().save("gantt.svg");
  await g.bufferFront().save("front.svg");
  g.save("rebuilt.ts");
  console.log(String((await import(new URL("rebuilt.ts", import.meta.url).href)).default.throughput().period));
  await g.allocateMemory().program().write("program.ts");`;

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const { ok, stdout, stderr } = await capture(program === "deno" ? Deno.execPath() : program, args, { cwd });
  assert(ok, `${program} ${args.join(" ")} failed:\n${tail(stdout + stderr, 30)}`);
  return stdout + stderr;
}

/** A repository of the files as they are now, committed or not. Returns its URL. */
async function publish(scratch: Scratch): Promise<string> {
  const origin = scratch.copy(SOURCES, "origin");
  await run(origin, "git", "init", "--quiet");
  await run(origin, "git", "add", "--all");
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  await run(origin, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "--quiet", "--message=Test");
  return pathToFileURL(origin).href;
}

function assertFound(folder: string): void {
  assertEquals(JSON.parse(Deno.readTextFileSync(join(folder, "found.json"))), FOUND);
  Deno.removeSync(join(folder, "found.json"));
}

async function runScript(folder: string, entries: Entries): Promise<void> {
  Deno.writeTextFileSync(join(folder, "main.ts"), job(entries).join("\n") + SCRIPT_ENDING);
  const permissions = ["--allow-read", "--allow-write", "--allow-env"];
  assertEquals((await run(folder, "deno", "run", "--quiet", ...permissions, "main.ts")).trim(), "600");
  assertFound(folder);
  for (const name of ["graph.svg", "gantt.svg", "front.svg"]) {
    assertStringIncludes(Deno.readTextFileSync(join(folder, name)), "mixer");
  }
  await run(folder, "deno", "run", "--quiet", "program.ts");
}

async function runNotebook(folder: string, entries: Entries): Promise<void> {
  const cells = job(entries).map((source, i) => ({ cell_type: "code" as const, id: `c${i}`, metadata: {}, source }));
  const { outputs, failure } = await execute(await prepareJupyter(), cells, { folder, timeout: PATIENCE / 1000 });
  assertEquals(failure, null);
  assertFound(folder);
  const [drawing, gantt, front] = outputs.slice(-3).map((output) => JSON.stringify(output));
  for (const figure of [drawing, gantt, front]) assertStringIncludes(figure, "image/svg+xml");
  assertStringIncludes(front, "application/vnd.vegalite.v5+json");
}

async function checkTypes(folder: string): Promise<void> {
  const { name, exports } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  const source = `${Object.keys(exports).map((entry) => `import "${name}${entry.slice(1)}";`).join("\n")}
    import { mapping, platform } from "${name}";
    import { sobel } from "${name}/examples/memory";
    const design = mapping(sobel(), platform("duo").processors(2)).complete();
    design.allocateMemory().objects[0].name.length;
    // @ts-expect-error A name is a text.
    design.allocateMemory().objects[0].name.toFixed();`;
  Deno.writeTextFileSync(join(folder, "typed.ts"), source);
  // With --all, a declaration file that imports a missing one is an error too.
  await run(folder, "deno", "check", "--all", "--quiet", "typed.ts");
}

testWith(["jupyter", "git", "npm"], "installation outside the checkout", async (t) => {
  using scratch = new Scratch();
  const [cloned, packed] = [scratch.path("cloned"), scratch.path("packed")];
  for (const folder of [cloned, packed]) Deno.mkdirSync(folder);
  await run(cloned, "git", "clone", "--quiet", await publish(scratch), "sluice");

  await t.step("a clone runs a script", () => runScript(cloned, CLONE));
  await t.step("a clone runs a notebook", () => runNotebook(cloned, CLONE));

  await t.step("deno pack builds a package with types, which npm installs", async () => {
    await run(join(cloned, "sluice"), "deno", "pack", "--output", join(packed, "sluice.tgz"));
    await run(packed, "npm", "install", "--prefix", ".", "--prefer-offline", "--no-audit", "--no-fund", "./sluice.tgz");
    const cwd = join(packed, "node_modules", "@sluice", "sluice");
    assert(exists(join(cwd, "mod.d.ts")), "The package has no types. `deno lint` finds the slow type at fault.");
    // A module that no literal import reaches is copied as it is, and Deno runs no TypeScript under node_modules.
    assertEquals(globSync("lib/**/*.ts", { cwd }).filter((path) => !path.endsWith(".d.ts")), []);
  });
  await t.step("every entry point of the package has types, and none is lost as any", () => checkTypes(packed));
  await t.step("the package runs a script", () => runScript(packed, PACKAGE));
  await t.step("the package runs a notebook", () => runNotebook(packed, PACKAGE));
});
