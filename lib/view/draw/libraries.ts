/** The drawing libraries, each loaded on first use. */
import { SluiceError } from "../../base/errors.ts";

/** A drawing library could not load. */
export class LibraryError extends SluiceError {}

/** Loads once. A missing permission or package becomes an error with its remedy, and a later call tries again. */
function onFirstUse<T>(name: string, load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () =>
    loaded ??= load().catch((cause: unknown) => {
      loaded = undefined;
      const reason = cause instanceof Error ? cause.message : String(cause);
      const remedy = cause instanceof Deno.errors.NotCapable
        ? "Grant that permission, or use rows() or the text form, which need none."
        : "It is downloaded on first use, so check the connection to the npm registry.";
      throw new LibraryError(`Drawing needs ${name}, which did not load: ${reason}. ${remedy}`, { cause });
    });
}

/** Graphviz. */
export const loadGraphviz = onFirstUse("Graphviz", async () => (await import("npm:@viz-js/viz@3.31.0")).instance());

/** Observable Plot, and a document for it to draw in. */
export const loadPlot = onFirstUse("Observable Plot", async () => {
  const [Plot, { parseHTML }] = await Promise.all([
    import("npm:@observablehq/plot@0.6.19"),
    import("npm:linkedom@0.18.15/worker"),
  ]);
  // Deno has no DOM types, so neither package's types know the document.
  const { document } = parseHTML("<html></html>") as unknown as { document: never };
  return { Plot, document };
});

/** Vega, and the compiler of Vega-Lite. */
export const loadVega = onFirstUse("Vega", async () => {
  // Vega's file loader, which is never used, imports a deprecated Node module, and the warning would reach the user.
  const flags = (await import("node:process")).default as { noDeprecation?: boolean };
  const before = flags.noDeprecation;
  flags.noDeprecation = true;
  try {
    const [vega, vegaLite] = await Promise.all([import("npm:vega@5.33.1"), import("npm:vega-lite@5.23.0")]);
    return { vega, compile: vegaLite.compile };
  } finally {
    flags.noDeprecation = before;
  }
});
