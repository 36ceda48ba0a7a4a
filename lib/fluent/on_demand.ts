/** Loads part of the library at its first use, synchronously and without permissions. */
import { lazily } from "../base/lazily.ts";
import { nodeModule, nodeUrl } from "../base/node.ts";

/** `require` reads local sources only. From a URL, a package or a bundle, everything is imported at the start. */
const canRequire = import.meta.url.startsWith("file:") && import.meta.url.endsWith("/on_demand.ts");

/**
 * A stand-in for the module at `path`, relative to this folder, that loads it when one of its exports is first read.
 *
 * `load` must import that same path by a literal. This puts the module in Deno's graph, which lets it be required with
 * no read permission. Neither the module nor its imports may await at the top level.
 */
export async function onDemand<Module extends object>(path: string, load: () => Promise<Module>): Promise<Module> {
  if (!canRequire) return await load();
  const module = lazily((): Module => {
    const require = nodeModule().createRequire(import.meta.url);
    const file = nodeUrl().fileURLToPath(new URL(path, import.meta.url));
    // A load that a notebook's interrupt broke off has left an empty module there.
    delete require.cache[file];
    return require(file);
  });
  return new Proxy({} as Module, {
    // Awaiting the stand-in asks it for `then`, which is no reason to load.
    get: (_, name) => name === "then" ? undefined : module()[name as keyof Module],
  });
}
