/** The command line that starts JupyterLab. */

import { join } from "node:path";
import { exists, ROOT } from "../support.ts";
import type { Jupyter } from "./environment.ts";

const TOUR = "notebooks/00-tour.ipynb";

/** How to start JupyterLab. */
export interface LabOptions {
  /** The folder to serve; by default the checkout. */
  readonly folder?: string;
  /** Further arguments for JupyterLab. They win over the defaults. */
  readonly args?: readonly string[];
  /** Where the server's log goes; by default to this process's terminal. */
  readonly log?: "inherit" | "piped";
}

/** JupyterLab's arguments: the user's own, after each default that they do not replace. */
export function labArguments(folder: string, args: readonly string[]): string[] {
  const defaults = {
    // With a notebook among the arguments, JupyterLab opens that one instead.
    ...exists(join(folder, TOUR)) && { "LabApp.default_url": `/lab/tree/${TOUR}` },
    "MappingKernelManager.default_kernel_name": "deno",
    // The pinned install is not the place to add extensions or to hear of updates.
    "LabApp.extension_manager": "readonly",
    "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    // The search for language servers slows the start, and runs npm, which leaves logs in the user's home.
    "LanguageServerManager.autodetect": "False",
  };
  const given = new Set(args.map((arg) => arg.split("=")[0]));
  const settings = Object.entries(defaults).filter(([name]) => !given.has(`--${name}`));
  // Jupyter refuses to run as root unless told, and containers often have no other user.
  const asRoot = Deno.uid() === 0 && !given.has("--allow-root") ? ["--allow-root"] : [];
  return [...settings.map(([name, value]) => `--${name}=${value}`), ...asRoot, ...args];
}

/** Starts JupyterLab. Unless the arguments say otherwise, it listens on loopback only and asks for a token. */
export function spawnLab(jupyter: Jupyter, options: LabOptions = {}): Deno.ChildProcess {
  const { folder = ROOT, args = [], log = "inherit" } = options;
  return new Deno.Command(jupyter.python, {
    args: ["-m", "jupyterlab", ...labArguments(folder, args)],
    cwd: folder,
    env: jupyter.env,
    clearEnv: true,
    stdin: log === "inherit" ? "inherit" : "null",
    stderr: log,
  }).spawn();
}
