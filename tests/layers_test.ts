import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import { capture, ROOT } from "../tools/support.ts";
import { assert, assertEquals } from "./assert.ts";
import { Scratch } from "./tools/scratch.ts";

/** A file may import from its own layer and from those after it. */
const LAYERS = ["fluent", "view", "io", "analysis", "transform", "model", "math", "base"];

// d3-dsv is a small CSV parser, and draws nothing.
const DRAWING_LIBRARY = /^npm:(vega|d3(?!-dsv)|linkedom|@observablehq\/|@viz-js\/|ts-morph)/;

/** Every module of the library, without its comments, whose examples rightly import `mod.ts` and speak of Jupyter. */
const modules = readdirSync(join(ROOT, "lib"), { recursive: true, encoding: "utf8" })
  .filter((name) => /\.[jt]s$/.test(name))
  .map((name) => ({
    path: `lib/${name.replaceAll("\\", "/")}`,
    code: withoutComments(Deno.readTextFileSync(join(ROOT, "lib", name))),
  }));

function withoutComments(source: string): string {
  return source.replace(/^\s*\/\*[^]*?\*\/|(?:^|\s)\/\/.*/gm, "");
}

/** What a module imports: statically, for types only, on first use, or as a worker. */
function specifiersIn(code: string): string[] {
  const declared = /^(?:import\s+|(?:import|export)\b[^;"`=(]*?\bfrom\s+)"([^"]+)"/gm;
  const deferred = /(?<![\w.])(?:import|import\.meta\.resolve|new URL)\(\s*"((?:\.|npm:|jsr:|node:)[^"]+)"/g;
  return [...code.matchAll(declared), ...code.matchAll(deferred)].map((match) => match[1]);
}

function rankOf(path: string): number {
  const [top, layer] = path.split("/");
  return top === "lib" ? LAYERS.indexOf(layer) : -1;
}

function upwardImports({ path, code }: { path: string; code: string }): string[] {
  return specifiersIn(code).filter((specifier) => specifier.startsWith("."))
    .map((specifier) => posix.join(posix.dirname(path), specifier))
    .filter((target) => rankOf(target) < rankOf(path))
    .map((target) => `${path} imports ${target}`);
}

Deno.test("the layer check sees every form of import, and none in a comment", () => {
  const code = withoutComments(`
/**
 * import { graph } from "../../mod.ts";
 */
import { gcd } from "../math/integer.ts"; // import("../io/comment.ts")
import type {
  Figure,
} from "../view/a.ts";
import "../io/b.ts";
export * from "../../mod.ts";
const later = () => import("../analysis/c.ts");
const worker = new URL("../fluent/d.ts", import.meta.url);`);
  assertEquals(
    upwardImports({ path: "lib/model/x.ts", code }).map((finding) => finding.split(" ").at(-1)),
    ["lib/view/a.ts", "lib/io/b.ts", "mod.ts", "lib/analysis/c.ts", "lib/fluent/d.ts"],
  );
});

Deno.test("every module of the library is in a layer", () => {
  assert(modules.length > 0);
  assertEquals(modules.map(({ path }) => path).filter((path) => rankOf(path) < 0), []);
});

Deno.test("imports run down the layers only", () => {
  assertEquals(modules.flatMap(upwardImports), []);
});

Deno.test("only the view layer knows Jupyter, though others may import its jupyter.ts", () => {
  const knowing = modules.filter(({ code }) => /jupyter(?!\.ts")/i.test(code)).map(({ path }) => path);
  assertEquals(knowing.filter((path) => !path.startsWith("lib/view/")), []);
});

Deno.test("packages are imported by exact version, so that mod.ts needs no import map", () => {
  const loose = modules.flatMap(({ path, code }) =>
    specifiersIn(code).filter((specifier) => !/^(\.|node:|npm:.+@\d+\.\d+\.\d+)/.test(specifier))
      .map((specifier) => `${path} imports ${specifier}`)
  );
  assertEquals(loose, []);
});

Deno.test("a script in another folder analyses a graph without permissions or a drawing library", async () => {
  using scratch = new Scratch();
  scratch.write(
    "script.ts",
    `import { registerHooks } from "node:module";
    const requested = [];
    registerHooks({ resolve: (specifier, context, next) => (requested.push(specifier), next(specifier, context)) });

    const { graph } = await import(${JSON.stringify(pathToFileURL(join(ROOT, "mod.ts")).href)});
    const g = graph("mixer")
      .actor("a", { time: 100, concurrency: 1 })
      .actor("b", { time: 300, concurrency: 1 })
      .channel("a", "b", { produce: 20, consume: 50 });
    const answers = [
      g.consistency().consistent,
      g.liveness().live,
      String(g.throughput().period),
      String(g.bufferFront().points.at(-1).period),
    ];
    addEventListener("unload", () => console.log(JSON.stringify({ answers, requested })));`,
  );
  const run = await capture(Deno.execPath(), ["run", "--no-prompt", "script.ts"], { cwd: scratch.folder });
  assert(run.ok, run.stderr);

  const { answers, requested } = JSON.parse(run.stdout);
  assertEquals(answers, [true, true, "600", "600"]);
  assert(requested.some((specifier) => specifier.includes("rational.ts")), "The hook saw none of the library.");
  assertEquals(requested.filter((specifier) => DRAWING_LIBRARY.test(specifier)), []);
});
