/** The files that the checks of the manual read. */

import { globSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../tools/support.ts";

/** The files that match, as paths from the root of the checkout with forward slashes. */
export function filesLike(...patterns: string[]): string[] {
  return globSync(patterns, { cwd: ROOT }).map((path) => path.replaceAll("\\", "/")).sort();
}

/** The text of a file of the checkout. */
export function read(file: string): string {
  return Deno.readTextFileSync(join(ROOT, file));
}

/** The README and the pages of the manual. */
export const PAGES: readonly string[] = filesLike("*.md", "docs/**/*.md");
