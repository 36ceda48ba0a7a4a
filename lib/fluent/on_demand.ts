/** Loads part of the library at its first use, synchronously and without permissions. */
import { nodeModule, nodeUrl } from "../base/node.ts";

/** `require` reads local sources only. From a URL, a package or a bundle, everything is imported at the start. */
const canRequire = import.meta.url.startsWith("file:") && import.meta.url.endsWith("/on_demand.ts");

/** The loads that wait for the end of {@link postponingLoads}. */
let postponed: (() => unknown)[] | undefined;

/**
 * Runs work that may be broken off, which a module that is loading does not survive. Whatever needs a new module throws
 * instead, and `isVoid()` is true from then on. Such modules load afterwards; then it gives true, to ask for a repeat.
 */
export function postponingLoads(work: (isVoid: () => boolean) => void): boolean {
  const loads: (() => unknown)[] = postponed = [];
  try {
    work(() => loads.length > 0);
  } finally {
    postponed = undefined;
  }
  for (const load of loads) load();
  return loads.length > 0;
}

/**
 * A stand-in for the module at `path`, relative to this folder, that loads it when one of its exports is first read.
 *
 * `load` must import that same path by a literal. This puts the module in Deno's graph, which lets it be required with
 * no read permission. Neither the module nor its imports may await at the top level.
 */
export async function onDemand<Module extends object>(path: string, load: () => Promise<Module>): Promise<Module> {
  if (!canRequire) return await load();
  let module: Module | undefined;
  const required = (): Module => {
    if (postponed) {
      postponed.push(() => module ??= required());
      throw new Error(`${path} is not loaded yet.`);
    }
    const require = nodeModule().createRequire(import.meta.url);
    const file = nodeUrl().fileURLToPath(new URL(path, import.meta.url));
    // A load that a notebook's interrupt broke off has left an empty module there.
    delete require.cache[file];
    return require(file);
  };
  return new Proxy({} as Module, {
    // Awaiting the stand-in asks it for `then`, which is no reason to load.
    get: (_, name) => name === "then" ? undefined : (module ??= required())[name as keyof Module],
  });
}
