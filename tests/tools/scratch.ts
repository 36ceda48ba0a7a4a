/** A temporary folder for one test. */

import { cpSync } from "node:fs";
import { join } from "node:path";
import { ROOT, writeAtomically } from "../../tools/support.ts";

/** A folder that is deleted at the end of the block that declares it with `using`. */
export class Scratch implements Disposable {
  readonly folder: string = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "sluice test é-" }));

  /** The absolute path of something inside. */
  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  /** Writes a file, with the folders above it, and returns its path. */
  write(name: string, text: string): string {
    writeAtomically(this.path(name), text);
    return this.path(name);
  }

  /** Copies files and folders of the checkout to the same places under `into`, and returns the path of that. */
  copy(names: readonly string[], into: string): string {
    for (const name of names) cpSync(join(ROOT, name), this.path(into, name), { recursive: true });
    return this.path(into);
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.folder, { recursive: true });
  }
}
