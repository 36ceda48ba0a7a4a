import { join } from "node:path";
import * as models from "../../examples/models/mod.ts";
import * as sluice from "../../mod.ts";
import { ROOT } from "../../tools/support.ts";
import { assertEquals, assertStringIncludes } from "../assert.ts";

Deno.test("the REPL starts with the API and the example models, in the folder where it was typed", async () => {
  const folder = join(ROOT, "examples");
  const repl = new Deno.Command(Deno.execPath(), {
    args: ["task", "repl"],
    cwd: folder,
    env: { NO_COLOR: "1", INIT_CWD: folder, DENO_REPL_HISTORY: "" },
    stdin: "piped",
    stdout: "piped",
    stderr: "null",
  }).spawn();
  const input = [
    'console.log("consistent:", graph("g").actor("a", { time: 2 }).consistency().consistent)',
    'console.log("missing:", Object.keys(models).filter((name) => !(name in globalThis)).length)',
    'console.log("folder:", Deno.cwd())',
  ];
  await new Response(input.join("\n") + "\n").body.pipeTo(repl.stdin);
  const output = new TextDecoder().decode((await repl.output()).stdout);
  for (const line of ["consistent: true", "missing: 0", `folder: ${folder}`]) assertStringIncludes(output, line);
});

Deno.test("no example model shares its name with the API", () => {
  assertEquals(Object.keys(models).filter((name) => name in sluice), []);
});
