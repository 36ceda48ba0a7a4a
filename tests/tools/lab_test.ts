import { join } from "node:path";
import { capture, exists } from "../../tools/support.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes } from "../assert.ts";
import { Scratch } from "./scratch.ts";

/** Stands in for Python and pip, so that installs take no time and no network. It logs each install step. */
const FAKE_PYTHON = `#!/bin/sh
case "$*" in
  *version_info*) echo "$FAKE_VERSION" ;;
  "-m venv "*) echo venv >>"$FAKE_LOG"; mkdir -p "$3/bin"; cp "$0" "$3/bin/python"; touch "$3/pyvenv.cfg" ;;
  *"pip install"*) echo pip >>"$FAKE_LOG"; [ -z "$FAKE_PIP_ERROR" ] || { echo "$FAKE_PIP_ERROR" >&2; exit 1; } ;;
esac`;

/** A copy of the tools, and a way to run `lab --install-only` in it. */
class Checkout extends Scratch {
  root = this.copy(["tools"], "clone");
  #python = this.write("python", FAKE_PYTHON);

  async install(env = {}) {
    Deno.chmodSync(this.#python, 0o755);
    const log = this.write("log", "");
    const run = await capture(Deno.execPath(), ["run", "--allow-all", "tools/lab.ts", "--install-only"], {
      cwd: this.root,
      env: { SLUICE_PYTHON: this.#python, SLUICE_VENV: "", FAKE_VERSION: "3 12 1", FAKE_LOG: log, ...env },
    });
    return { ...run, steps: Deno.readTextFileSync(log).split("\n").filter(Boolean) };
  }
}

function test(name: string, body: (checkout: Checkout) => Promise<void>): void {
  Deno.test(name, { ignore: Deno.build.os === "windows" }, async () => {
    using checkout = new Checkout();
    await body(checkout);
  });
}

test("without Python, the lab says what to install and what works instead", async (checkout) => {
  const run = await checkout.install({ SLUICE_PYTHON: "", PATH: checkout.path("nothing") });
  assertFalse(run.ok);
  for (const hint of ["python3: not found", "apt install python3", "deno task repl", "VS Code"]) {
    assertStringIncludes(run.stderr, hint);
  }
  assertFalse(exists(join(checkout.root, ".venv")));
});

test("an old Python, and one without the venv module, are named as such", async (checkout) => {
  assertStringIncludes((await checkout.install({ FAKE_VERSION: "3 8 1" })).stderr, "Python 3.8 is too old");
  assertStringIncludes((await checkout.install({ FAKE_VERSION: "3 11 0" })).stderr, "package python3.11-venv");
});

test("a second start installs nothing, even after the checkout has moved", async (checkout) => {
  assertEquals((await checkout.install()).steps, ["venv", "pip"]);
  Deno.renameSync(checkout.root, checkout.root = checkout.path("moved"));
  const kernelspec = checkout.write("moved/.venv/sluice/data/kernels/deno/kernel.json", '{ "argv": ["/gone/deno"] }');

  const again = await checkout.install();
  assertEquals([again.ok, again.steps], [true, []]);
  const { argv, interrupt_mode } = JSON.parse(Deno.readTextFileSync(kernelspec));
  assertEquals(interrupt_mode, "message");
  assert(argv.includes(Deno.execPath()));
  assertFalse(argv.join().includes(checkout.folder));
});

test("a failed install is explained, then repaired from nothing, keeping the settings", async (checkout) => {
  assertStringIncludes((await checkout.install({ FAKE_PIP_ERROR: "no route to host" })).stderr, "no route to host");
  const debris = checkout.write("clone/.venv/lib/half-written.py", "");
  const setting = checkout.write("clone/.venv/sluice/settings/theme", "dark");
  assertEquals((await checkout.install()).steps, ["venv", "pip"]);
  assertEquals([exists(debris), exists(setting)], [false, true]);
});

test("new requirements, or an interpreter that is gone, lead to a new install", async (checkout) => {
  await checkout.install();
  checkout.write("clone/tools/jupyter/requirements.txt", "jupyterlab==99");
  assertEquals((await checkout.install()).steps, ["venv", "pip"]);
  Deno.removeSync(checkout.path("clone/.venv/bin/python"));
  assertEquals((await checkout.install()).steps, ["venv", "pip"]);
});

test("two starts at once install once", async (checkout) => {
  const runs = await Promise.all([checkout.install(), checkout.install()]);
  assertEquals(runs.map(({ ok, steps }) => [ok, steps]), [[true, ["venv", "pip"]], [true, ["venv", "pip"]]]);
});

test("the folder that SLUICE_VENV names is never emptied", async (checkout) => {
  const thesis = checkout.write("documents/thesis.tex", "");
  const refused = await checkout.install({ SLUICE_VENV: checkout.path("documents") });
  assertStringIncludes(refused.stderr, "not a Python virtual environment");

  const env = { SLUICE_VENV: checkout.path("mine") };
  await checkout.install({ ...env, FAKE_PIP_ERROR: "interrupted" });
  const other = checkout.write("mine/lib/other-package.py", "");
  assertEquals((await checkout.install(env)).steps, ["pip"]);
  assertEquals([exists(thesis), exists(other)], [true, true]);
});
