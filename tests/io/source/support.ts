/** What the tests of generated code share. */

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
