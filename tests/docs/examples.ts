/** Finds the examples in the manual and in doc comments, and joins them into one program. */

import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { exists, ROOT } from "../../tools/support.ts";

/** A fenced block of TypeScript. */
export interface Block {
  /** The path from the root of the checkout. */
  readonly file: string;
  /** The line of its first statement, from 1. */
  readonly line: number;
  readonly code: string;
}

const FENCED = /^```(?:ts|typescript|js)( ignore)?\n(.*?)^```$/gms;
const IMPORT = /^import\s+(type\s+)?(\{[^}]*\}|\* as \w+)\s+from\s+"([^"]+)";/gm;

/** A statement on one line, whose comment starts with a plain value: `g.throughput().period; // 600, exactly`. */
const STATED_VALUE = /^(?!const |let )(\w.*); \/\/ (-?\d+(?:[./]\d+)?|true|false|null|"[^"]*")(?=$|[;:]|, [a-z])/gm;

/** The blocks of a page or a source file, except those that open with "ts ignore". */
export function blocksOf(file: string, text: string): Block[] {
  const lines = text.replaceAll("\r\n", "\n");
  const markdown = file.endsWith(".md") ? lines : lines.replace(/^ *\* ?/gm, "");
  return [...markdown.matchAll(FENCED)].filter(([, ignored]) => !ignored).map((match) => ({
    file,
    line: markdown.slice(0, match.index).split("\n").length + 1,
    code: match[2],
  }));
}

/** The blocks that run together. Those of a page share their variables, like cells; a doc comment stands alone. */
export function examplesOf(file: string, text: string): Block[][] {
  const blocks = blocksOf(file, text);
  return file.endsWith(".md") && blocks.length > 0 ? [blocks] : blocks.map((block) => [block]);
}

/** A program that runs all examples, so that the library loads once. It prints the failures and then exits with 1. */
export function programOf(examples: readonly (readonly Block[])[]): string {
  const bodies = examples.map((blocks) => {
    // Each block opens a scope inside that of the one before, so it may declare a name again.
    const nested = blocks.map((block) =>
      `{ $run.at(${JSON.stringify(`${block.file}:${block.line}`)});\n${body(block)}`
    );
    return `await $run.example(async () => ${nested.join("")}${"}".repeat(blocks.length)});`;
  });
  return [`import * as $run from "${import.meta.resolve("./runtime.ts")}";`, ...bodies, "$run.finish();"].join("\n");
}

function body({ file, code }: Block): string {
  return code
    .replace(IMPORT, (_, onlyTypes, names: string, specifier) => {
      const pattern = names.replace("* as ", "").replace(/\btype \w+,?/g, "").replaceAll(" as ", ": ");
      return onlyTypes ? "" : `const ${pattern} = await $run.load("${locate(specifier, file)}");`;
    })
    .replace(STATED_VALUE, (_, expression, value) => {
      return `$run.expectValue(${expression}, ${JSON.stringify(value)}, ${JSON.stringify(expression)}); //`;
    });
}

/**
 * The examples of one file as a module for the type checker, with every statement on the line that it has in the file.
 * The imports move to the end, since they cannot stand inside the scopes.
 */
export function moduleOf(examples: readonly (readonly Block[])[]): string {
  const imports = new Map<string, string>();
  const lines: string[] = [];
  for (const blocks of examples) {
    for (const { file, line, code } of blocks) {
      const statements = code.replace(IMPORT, (statement, onlyTypes = "", names: string, specifier) => {
        for (const name of names.match(/\w[^,}]*\w|\w/g)!.map((name) => name.replace(/^as /, "* as "))) {
          const clause = name.startsWith("*") ? name : `{ ${name} }`;
          imports.set(name.split(" ").at(-1)!, `import ${onlyTypes}${clause} from "${locate(specifier, file)}";`);
        }
        return statement.replace(/.+/g, "");
      });
      while (lines.length < line - 2) lines.push("");
      lines.push("{", ...statements.trimEnd().split("\n"));
    }
    lines.push("}".repeat(blocks.length));
  }
  return [...lines, ...imports.values(), "export {};"].join("\n");
}

/** An example imports the package or a path from its own folder; a page also a clone named "sluice" or the checkout. */
function locate(specifier: string, file: string): string {
  const { name, exports } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  const entry = specifier.startsWith(name) && exports[specifier.replace(name, ".")];
  if (entry) return pathToFileURL(join(ROOT, entry)).href;
  if (!specifier.startsWith(".")) return specifier;
  const places = [join(ROOT, dirname(file), specifier)];
  if (file.endsWith(".md")) places.push(join(ROOT, specifier.replace(/^\.\/sluice\//, "")));
  return pathToFileURL(places.find(exists) ?? places[0]).href;
}
