/** Declares tests that need JupyterLab, Chromium, git or npm, and skips them visibly on a machine that lacks one. */

import { delimiter, join } from "node:path";
import { isInstalled, locateVenv } from "../../../tools/jupyter/venv.ts";
import { exists } from "../../../tools/support.ts";

/** How long to wait for anything, in milliseconds. Only a failing test waits this long, so it suits a busy machine. */
export const PATIENCE = 180_000;

/** The browser that `SLUICE_CHROMIUM` names, or else the first Chromium or Chrome on the PATH. */
export const CHROMIUM: string | undefined = findChromium();

const MISSING = {
  jupyter: await isInstalled(locateVenv()) ? undefined : 'no JupyterLab; run "deno task lab --install-only"',
  chromium: CHROMIUM ? undefined : "no Chromium; put it on the PATH or set SLUICE_CHROMIUM",
  git: findProgram(["git", "git.exe"]) ? undefined : "no git on the PATH",
  npm: findProgram(["npm"]) ? undefined : "no npm on the PATH",
};

/**
 * Declares a test that needs tools. `SLUICE_E2E=require` makes a missing tool a failure, and `SLUICE_E2E=skip` skips
 * the test whatever is installed.
 */
export function testWith(
  tools: readonly (keyof typeof MISSING)[],
  name: string,
  body: (context: Deno.TestContext) => Promise<void>,
): void {
  const mode = Deno.env.get("SLUICE_E2E");
  const obstacle = mode === "skip" ? "SLUICE_E2E=skip" : tools.map((tool) => MISSING[tool]).find(Boolean);
  Deno.test({
    name: obstacle ? `${name} (${obstacle})` : name,
    ignore: obstacle !== undefined && mode !== "require",
    // Playwright keeps timers and pipes of its own for a while after the browser has closed.
    sanitizeOps: false,
    sanitizeResources: false,
    fn: (context) => obstacle ? Promise.reject(new Error(`SLUICE_E2E=require, but ${obstacle}`)) : body(context),
  });
}

/** Polls until `probe` gives something other than `undefined` or `false`, and returns that. */
export async function until<T>(what: string, probe: () => T | undefined | false | Promise<T | undefined | false>) {
  const deadline = performance.now() + PATIENCE;
  while (performance.now() < deadline) {
    const value = await probe();
    if (value !== undefined && value !== false) return value;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new Error(`Waited ${PATIENCE / 1000} s in vain for ${what}.`);
}

function findChromium(): string | undefined {
  const chosen = Deno.env.get("SLUICE_CHROMIUM");
  if (chosen && exists(chosen)) return chosen;
  return findProgram(chosen ? [chosen] : ["chromium", "chromium-browser", "google-chrome", "chrome.exe"]);
}

function findProgram(names: readonly string[]): string | undefined {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(exists);
}
