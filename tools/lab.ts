/** `deno task lab`: sets up a project-local JupyterLab with the Deno kernel, and opens the tour. */

import { prepareJupyter } from "./jupyter/environment.ts";
import { spawnLab } from "./jupyter/server.ts";
import { runCommand } from "./support.ts";

const HELP = `Usage: deno task lab [--install-only] [JupyterLab arguments]

Opens notebooks/00-tour.ipynb in JupyterLab. The first start installs JupyterLab into .venv, which also holds its
settings; your own Jupyter set-up is left alone. Press Ctrl-C twice to stop.

  --install-only   install or repair, then exit
  -h, --help       show this text (--help-all lists JupyterLab's own options)

Other arguments go to JupyterLab, for example: deno task lab --no-browser --port 8890

  SLUICE_PYTHON    the Python to install with, instead of the first on the PATH
  SLUICE_VENV      the virtual environment to use, instead of .venv`;

async function main(args: string[]): Promise<number> {
  if (args.includes("--help") || args.includes("-h")) {
    console.log(HELP);
    return 0;
  }
  const jupyter = await prepareJupyter();
  if (args.includes("--install-only")) return 0;

  const lab = spawnLab(jupyter, { args });
  const stop = () => lab.kill("SIGTERM");
  // A terminal sends Ctrl-C to JupyterLab too, which asks before it stops. Stay until it has shut its kernels down.
  Deno.addSignalListener("SIGINT", Deno.stdin.isTerminal() ? () => {} : stop);
  if (Deno.build.os !== "windows") {
    for (const signal of ["SIGTERM", "SIGHUP"] as const) Deno.addSignalListener(signal, stop);
  }
  return (await lab.status).code;
}

if (import.meta.main) await runCommand(() => main(Deno.args));
