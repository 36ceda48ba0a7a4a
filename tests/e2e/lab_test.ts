import { readdirSync } from "node:fs";
import { join } from "node:path";
import { locateVenv } from "../../tools/jupyter/venv.ts";
import { ROOT } from "../../tools/support.ts";
import { assert, assertEquals, assertFalse } from "../assert.ts";
import { Scratch } from "../tools/scratch.ts";
import { testWith, until } from "./support/requirements.ts";

testWith(["jupyter"], "the lab command serves the Deno kernel and leaves the user's Jupyter alone", async () => {
  using scratch = new Scratch();
  const home = scratch.path("home");
  scratch.write("home/.jupyter/jupyter_server_config.py", 'c.ServerApp.base_url = "/mine/"');
  scratch.write("home/data/kernels/deno/kernel.json", '{ "argv": ["false"], "display_name": "Mine", "language": "x" }');
  const filesAtHome = () => readdirSync(home, { recursive: true }).sort();
  const before = filesAtHome();

  const lab = new Deno.Command(Deno.execPath(), {
    args: ["run", "--allow-all", "--no-config", join(ROOT, "tools", "lab.ts"), "--no-browser", "--port=0"],
    env: {
      HOME: home,
      USERPROFILE: home,
      DENO_DIR: scratch.path("deno"),
      JUPYTER_CONFIG_DIR: join(home, ".jupyter"),
      JUPYTER_PATH: join(home, "data"),
      SLUICE_VENV: locateVenv().folder,
    },
    stdin: "null",
    stderr: "piped",
  }).spawn();
  let log = "";
  const logged = lab.stderr.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: (text) => void (log += text) }));

  try {
    const [, origin, query] = await until(
      "the address in the log",
      () => /(http:\/\/127\.0\.0\.1:\d+)\/\S*(\?token=\w+)\s/.exec(log) ?? undefined,
    );
    const ask = (path: string, init?: RequestInit) => fetch(`${origin}/api/${path}${query}`, init);
    const answer = await until("an answer", () => ask("kernelspecs").catch(() => undefined));
    const kernels = await answer.json();
    assertEquals(kernels.default, "deno");
    assert(kernels.kernelspecs.deno.spec.argv.includes(Deno.execPath()));
    assertEquals((await (await ask("kernels", { method: "POST", body: "{}" })).json()).name, "deno");
    assertEquals((await fetch(`${origin}/api/kernels`)).status, 403);
  } finally {
    lab.kill();
    await Promise.all([lab.status, logged]);
  }
  assertFalse(log.includes("Installing"), "A second start should install nothing.");
  assertEquals(filesAtHome(), before);
});
