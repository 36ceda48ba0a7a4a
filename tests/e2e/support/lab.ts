/** A real JupyterLab on loopback, started by the code behind `deno task lab`, serving a copy of the project. */

import { prepareJupyter } from "../../../tools/jupyter/environment.ts";
import { spawnLab } from "../../../tools/jupyter/server.ts";
import { exists, tail } from "../../../tools/support.ts";
import { Scratch } from "../../tools/scratch.ts";
import { until } from "./requirements.ts";

/** What a notebook needs in order to import the library and the example models. */
export const LIBRARY: readonly string[] = ["deno.json", "mod.ts", "lib", "examples"];

/** A running server. Declare it with `await using`, which stops it and deletes its files. */
export interface Lab extends AsyncDisposable {
  /** The folder that it serves. */
  readonly folder: string;
  /** The address of a page or an API endpoint, with the token. */
  url(path: string): string;
}

/**
 * Starts JupyterLab with empty settings, so that it trusts no notebook, as in a fresh clone.
 *
 * @param files The files and folders of the checkout to copy into the served folder.
 */
export async function startLab(files: readonly string[]): Promise<Lab> {
  await using cleanup = new AsyncDisposableStack();
  const scratch = cleanup.use(new Scratch());
  const folder = scratch.copy(files, "project");
  Deno.mkdirSync(folder, { recursive: true });
  // Cells outside the window are otherwise not drawn, and a test could not count their figures.
  scratch.write(
    "state/settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings",
    JSON.stringify({ windowingMode: "none" }),
  );

  const server = spawnLab(await prepareJupyter({ state: scratch.path("state") }), {
    folder,
    args: ["--no-browser", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"],
    log: "piped",
  });
  let ended = false;
  const log = server.stderr.text();
  const status = server.status.then(() => ended = true);
  cleanup.defer(async () => {
    if (!ended) server.kill();
    await status;
  });

  const base = await until("JupyterLab to answer", async () => {
    if (ended) throw new Error(`JupyterLab ended while starting:\n${tail(await log)}`);
    return await answeringAddress(scratch.path("state", "runtime"));
  });
  const kept = cleanup.move();
  return {
    folder,
    url: (path) => new URL(`${path}${base.search}`, base).href,
    [Symbol.asyncDispose]: () => kept.disposeAsync(),
  };
}

/** The address, with its token, that a server has recorded in this runtime folder, once it answers there. */
async function answeringAddress(runtime: string): Promise<URL | undefined> {
  const record = exists(runtime) &&
    [...Deno.readDirSync(runtime)].find(({ name }) => /^jpserver-\d+\.json$/.test(name));
  if (!record) return undefined;
  try {
    const { url, token } = JSON.parse(Deno.readTextFileSync(`${runtime}/${record.name}`));
    const response = await fetch(`${url}api/status?token=${token}`);
    await response.body?.cancel();
    return response.ok ? new URL(`${url}?token=${token}`) : undefined;
  } catch {
    return undefined; // The record is half written, or the server is not listening yet.
  }
}
