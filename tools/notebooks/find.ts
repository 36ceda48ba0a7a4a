/** Turns the paths on a command line into a list of notebooks. */

import { join, resolve } from "node:path";
import { exists, ROOT, ToolError } from "../support.ts";

/**
 * The notebooks that these files and folders name, sorted, as absolute paths. Hidden folders are passed over.
 *
 * @param from The folder in which the user typed the paths. One that is not there is tried in the checkout.
 * @throws {ToolError} if a path does not exist or holds no notebook.
 */
export function findNotebooks(paths: readonly string[], from: string): string[] {
  const found = paths.flatMap((given) => {
    const path = [resolve(from, given), resolve(ROOT, given)].find(exists);
    if (path === undefined) throw new ToolError(`There is no file or folder ${given}. Check its spelling.`);
    const notebooks = notebooksAt(path);
    if (notebooks.length > 0) return notebooks;
    throw new ToolError(`There is no notebook at ${given}. Name .ipynb files, or folders that hold some.`);
  });
  return [...new Set(found)].sort();
}

function notebooksAt(path: string): string[] {
  if (!Deno.statSync(path).isDirectory) return path.endsWith(".ipynb") ? [path] : [];
  return [...Deno.readDirSync(path)]
    .filter(({ name, isSymlink }) => !name.startsWith(".") && name !== "node_modules" && !isSymlink)
    .flatMap(({ name }) => notebooksAt(join(path, name)));
}
