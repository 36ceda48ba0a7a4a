/** Tests on the reference material beside the checkout, which are skipped visibly where it is absent. */
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The path of a file under `../shared/graphs`. */
export function sharedGraph(file) {
  return fileURLToPath(new URL(`../../shared/graphs/${file}`, import.meta.url));
}

export const hasShared = existsSync(sharedGraph("expected.json"));

/** The records of `expected.json` of the given kinds; none where the folder is absent. */
export function expectedRecords(...kinds) {
  if (!hasShared) return [];
  return JSON.parse(Deno.readTextFileSync(sharedGraph("expected.json"))).filter(({ kind }) => kinds.includes(kind));
}

/** Like `Deno.test`, but reported as ignored without the folder. */
export function sharedTest(name, fn) {
  Deno.test({ name: hasShared ? name : `${name} (needs ../shared)`, ignore: !hasShared, fn });
}
