/** A Jupyter that knows the Deno kernel, and neither reads nor writes the user's own Jupyter set-up. */

import { join } from "node:path";
import { exists, writeAtomically } from "../support.ts";
import { ensureInstalled, locateVenv } from "./venv.ts";

/** The kernel that notebooks ask for. It has Deno's usual name, so they also open in any other Jupyter. */
export const KERNEL = { display_name: "Deno", language: "typescript", name: "deno" } as const;

/** Variables through which the user's own Jupyter or Python packages would leak in. */
const FOREIGN_VARIABLE = /^(JUPYTER|IPYTHON|PYTHONPATH$|PYTHONHOME$)/i;

/** How to start Jupyter's programs: `python -m name`, with exactly the variables in `env`. */
export interface Jupyter {
  readonly python: string;
  readonly env: Readonly<Record<string, string>>;
}

/**
 * Installs JupyterLab if need be, and registers the running Deno as its kernel.
 *
 * @param options.state The folder for settings, workspaces and runtime files; by default inside the environment.
 */
export async function prepareJupyter(options: { state?: string } = {}): Promise<Jupyter> {
  const venv = locateVenv();
  await ensureInstalled(venv);
  const state = options.state ?? venv.state;
  writeJupyterFiles(state);
  return { python: venv.python, env: isolatedVariables(state, Deno.env.toObject()) };
}

/** Writes the kernelspec and first settings. Done at every start, because Deno may have moved since the last. */
export function writeJupyterFiles(state: string): void {
  const kernel = join(state, "data", "kernels", KERNEL.name);
  // A copy, so that the kernelspec names no checkout and several can share one environment.
  writeAtomically(join(kernel, "relay.py"), Deno.readTextFileSync(join(import.meta.dirname!, "relay.py")));
  writeJson(join(kernel, "kernel.json"), {
    // Jupyter replaces "python" with its own interpreter.
    argv: ["python", "{resource_dir}/relay.py", Deno.execPath(), "{connection_file}"],
    display_name: KERNEL.display_name,
    language: KERNEL.language,
    // The default is a signal, which ends the Deno kernel. A message stops the cell and keeps the variables.
    interrupt_mode: "message",
  });
  const notifications = join(
    state,
    "settings",
    "@jupyterlab",
    "apputils-extension",
    "notification.jupyterlab-settings",
  );
  if (!exists(notifications)) writeJson(notifications, { fetchNews: "false", checkForUpdates: false });
}

/** The inherited variables, with every folder that Jupyter uses moved under `state`. */
export function isolatedVariables(state: string, inherited: Record<string, string>): Record<string, string> {
  return {
    ...Object.fromEntries(Object.entries(inherited).filter(([name]) => !FOREIGN_VARIABLE.test(name))),
    JUPYTER_CONFIG_DIR: join(state, "config"),
    JUPYTER_DATA_DIR: join(state, "data"),
    JUPYTER_RUNTIME_DIR: join(state, "runtime"),
    // Searched first, so this kernelspec wins over any other called "deno".
    JUPYTER_PATH: join(state, "data"),
    JUPYTERLAB_SETTINGS_DIR: join(state, "settings"),
    JUPYTERLAB_WORKSPACES_DIR: join(state, "workspaces"),
    IPYTHONDIR: join(state, "ipython"),
    PYTHONNOUSERSITE: "1",
    PYTHONUTF8: "1",
    DENO_NO_UPDATE_CHECK: "1",
  };
}

function writeJson(path: string, value: unknown): void {
  writeAtomically(path, JSON.stringify(value, null, 2) + "\n");
}
