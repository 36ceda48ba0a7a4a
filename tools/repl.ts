/** What `deno task repl` loads before its first prompt: the API and the example models, as global names. */

import * as sluice from "../mod.ts";
import * as models from "../examples/models/mod.ts";

Object.assign(globalThis, models, sluice, { models, sluice });

// `deno task` moves to the checkout. Move back, so that load("file.xml") looks where the command was typed.
Deno.chdir(Deno.env.get("INIT_CWD") ?? Deno.cwd());

console.log(`Sluice is loaded. Its API is also under the name "sluice", and these example models under "models":
  ${Object.keys(models).join(", ")}
Try: graph("g").actor("a", { time: 2, concurrency: 1 }).throughput()`);
