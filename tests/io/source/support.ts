/** What the tests of generated code share. */
import { pathToFileURL } from "node:url";
import { assert } from "../../assert.ts";
import { Scratch } from "../../tools/scratch.ts";

/** Names that would break out of a string, a comment or an identifier, or collide with the generated code's own. */
export const HOSTILE = [
  "__proto__",
  "constructor",
  'a"); throw new Error("ran"); ("',
  "*/ throw 1; /*",
  "`${boom()}`",
  "line\nbreak\u2028\u202e\0",
  "back\\",
  "??/",
  "@generated 0",
  "class",
  "int",
  "7",
  "图",
  "run",
  "arena",
  "i",
];

/** Runs TypeScript source as a module, without a type check. */
export function imported(source) {
  return import(`data:application/typescript;base64,${new TextEncoder().encode(source).toBase64()}`);
}

/** The program with the empty function of each actor replaced. `bodyOf(actor)` gives code that sees `firing`. */
export function filledIn(source, bodyOf) {
  const empty = /(One firing of (".*")\. \*\/\nexport function \w+\()_(firing.*\n).*\n/g;
  return source.replace(empty, (_, head, name, rest) => `${head}${rest}  ${bodyOf(JSON.parse(name))}\n`);
}

/** Type-checks the modules in one run of the compiler, and then imports them. */
export async function checkedAndImported(sources) {
  using scratch = new Scratch();
  const files = sources.map((source, i) => scratch.write(`program${i}.ts`, source));
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["check", ...files],
    cwd: scratch.folder,
  })
    .output();
  assert(success, new TextDecoder().decode(stderr));
  return await Promise.all(files.map((file) => import(pathToFileURL(file).href)));
}
