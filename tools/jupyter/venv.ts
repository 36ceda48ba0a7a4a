/** Creates, checks and repairs the Python virtual environment that holds JupyterLab. */

import { join, resolve } from "node:path";
import { capture, exists, readIfPresent, ROOT, tail, ToolError, writeAtomically } from "../support.ts";
import { findPython } from "./python.ts";

const REQUIREMENTS = join(import.meta.dirname!, "requirements.txt");

/** The folder, inside the environment, of everything that pip does not put there. It survives a reinstall. */
const STATE = "sluice";

const PROBE = "import sys, importlib.util as u; " +
  "sys.exit(not all(map(u.find_spec, ('jupyterlab', 'nbclient', 'nbconvert'))))";

/** Where a virtual environment is, whether or not it exists yet. */
export interface Venv {
  readonly folder: string;
  /** Its interpreter. Programs run as `python -m name`, because pip's scripts break when the folder moves. */
  readonly python: string;
  /** The folder for Jupyter's settings, workspaces and runtime files. */
  readonly state: string;
  /** Whether this is the checkout's own `.venv`. No other environment is ever emptied. */
  readonly owned: boolean;
}

/** The environment that `SLUICE_VENV` names, or else `.venv` in the checkout. */
export function locateVenv(): Venv {
  const own = join(ROOT, ".venv");
  const folder = resolve(ROOT, Deno.env.get("SLUICE_VENV") || own);
  const python = Deno.build.os === "windows" ? join(folder, "Scripts", "python.exe") : join(folder, "bin", "python");
  return { folder, python, state: join(folder, STATE), owned: folder === own };
}

/** Whether an install of the current requirements ran to its end here, and the interpreter still finds it. */
export async function isInstalled(venv: Venv): Promise<boolean> {
  return readIfPresent(receiptOf(venv)) === Deno.readTextFileSync(REQUIREMENTS) &&
    (await capture(venv.python, ["-I", "-c", PROBE])).ok;
}

/**
 * Installs JupyterLab unless it is installed. Of several commands started together, one installs and the rest wait.
 *
 * @throws {ToolError} if there is no suitable Python, or the install fails.
 */
export async function ensureInstalled(venv: Venv): Promise<void> {
  if (await isInstalled(venv)) return;
  const keep = !venv.owned && exists(join(venv.folder, "pyvenv.cfg"));
  if (!venv.owned && !keep && foreignEntries(venv).length > 0) {
    throw new ToolError(
      `SLUICE_VENV names ${venv.folder}, which is not a Python virtual environment. ` +
        "Point it at one or at a new folder, or unset it to use .venv.",
    );
  }
  const base = keep ? undefined : await findPython();

  Deno.mkdirSync(venv.state, { recursive: true });
  using lock = await Deno.open(join(venv.state, "install.lock"), { create: true, write: true });
  await lock.lock(true);
  if (await isInstalled(venv)) return;

  console.error(`Installing JupyterLab into ${venv.folder}. This happens once and takes about a minute.`);
  if (exists(receiptOf(venv))) Deno.removeSync(receiptOf(venv));
  if (base !== undefined) {
    // pip takes a half-written package for a whole one, so the only sure repair is to start from nothing.
    if (venv.owned) foreignEntries(venv).forEach((path) => Deno.removeSync(path, { recursive: true }));
    await step("create the virtual environment", [...base, "-m", "venv", venv.folder], "Check that it is writable.");
  }
  await step(
    "install JupyterLab",
    [venv.python, "-I", "-m", "pip", "install", "--disable-pip-version-check", "--no-input", "-r", REQUIREMENTS],
    "Check that pip can reach PyPI (it honours PIP_INDEX_URL and HTTPS_PROXY) and that the disk has room.",
  );
  writeAtomically(receiptOf(venv), Deno.readTextFileSync(REQUIREMENTS));

  async function step(goal: string, [program, ...args]: string[], remedy: string): Promise<void> {
    const { ok, stdout, stderr } = await capture(program, args);
    if (ok) return;
    throw new ToolError(
      `Could not ${goal} in ${venv.folder}:\n${tail(stderr || stdout)}\n${remedy} Then run this command again.`,
    );
  }
}

/** A copy of the requirements, written last, so that an interrupted install is never taken for a finished one. */
function receiptOf(venv: Venv): string {
  return join(venv.state, "installed.txt");
}

/** Everything in the environment's folder except our own state. */
function foreignEntries(venv: Venv): string[] {
  if (!exists(venv.folder)) return [];
  if (!Deno.statSync(venv.folder).isDirectory) return [venv.folder];
  return [...Deno.readDirSync(venv.folder)].filter(({ name }) => name !== STATE)
    .map(({ name }) => join(venv.folder, name));
}
