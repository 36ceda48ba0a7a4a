import { FileError, graph, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../../assert.ts";
import { Scratch } from "../../tools/scratch.ts";
import { filledIn, HOSTILE, imported } from "./support.ts";

const chain = (names, produce = 1) =>
  graph("chain").addActors(names).addChannels(names.slice(1).map((to, i) => ({ from: names[i], to, produce })))
    .allocateMemory({ processors: 1 }).program();

const OWN = `import { EOL } from "node:os";
// A note of the user's.
export const calls: string[] = [];
function filter(name: string) { calls.push(name + EOL.trim()); } /* and another */
`;

const written = async (names) =>
  OWN + filledIn(await chain(names).source(), (actor) => `filter(${JSON.stringify(actor)});`);

async function callsOf(source) {
  const module = await imported(source);
  module.run();
  return module.calls;
}

Deno.test("generating again changes nothing, also with hostile names and another formatting", async () => {
  for (const names of [["a", "b"], HOSTILE]) {
    const source = await written(names);
    for (const text of [source, source.replaceAll("\n", "\r\n"), source.replace(/^ {2}(?=\w)/gm, "\t")]) {
      assertEquals(await chain(names).source(text), text);
    }
  }
});

Deno.test("bodies, helpers, imports and comments outlive a change of the graph", async () => {
  using scratch = new Scratch();
  const file = scratch.write("chain.ts", await written(["a", "b", "c"]));
  const { source, ...update } = await chain(["a", "filter", "c"], 2).write(file);
  assertEquals(update, { added: ["filter"], kept: ["a", "c"], removed: ["b"], edited: [] });
  assertEquals(Deno.readTextFileSync(file), source);
  for (const part of [OWN, 'filter("b");', "interface BFiring", "function filter_2("]) {
    assertStringIncludes(source, part);
  }
  assertEquals(await callsOf(source), ["a", "c", "c", "c", "c"]);

  await chain(["a", "b"]).save(file);
  assertEquals(await callsOf(Deno.readTextFileSync(file)), ["a", "b"]);
});

Deno.test("an actor's function may be renamed, or become a constant or an import", async () => {
  const source = (await written(["a", "b", "c"]))
    .replace("function a(", "function first(")
    .replace(/export function b\(.*\n.*\n}/, 'const b = () => filter("arrow");')
    .replace(/export function c\(.*\n.*\n}/, 'import { hostname as c } from "node:os";');
  const again = await chain(["a", "b", "c"]).source(source);
  assert(!again.includes("_firing"));
  assertEquals(await callsOf(again), ["a", "arrow"]);
});

Deno.test("the type of a removed actor goes with its function", async () => {
  const source = (await written(["a", "b"])).replace(/export function b\(.*\n.*\n}/, "");
  assert(!(await chain(["a"]).source(source)).includes("BFiring"));
});

Deno.test("an edit of generated code stays as a comment", async () => {
  using scratch = new Scratch();
  const edited = (await written(["a", "b"])).replace("iterate(): void {", '$&\n  filter("mine"); // why');
  const update = await chain(["a", "b"]).write(scratch.write("chain.ts", edited));
  assertEquals(update.edited, ["iterate"]);
  assertStringIncludes(update.source, '//   filter("mine"); // why');
  assertEquals(await callsOf(update.source), ["a", "b"]);
  assertEquals(await chain(["a", "b"]).source(update.source), update.source);
});

Deno.test("a file of the user's own gets the program added, and a missing one is made", async () => {
  using scratch = new Scratch();
  const own = `${OWN}function start(_: AFiring) { filter("start"); }\n`;
  const { source, kept } = await chain(["a", "b"]).write(scratch.write("own.ts", own));
  assertEquals([source.startsWith(own), kept, await callsOf(source)], [true, ["a"], ["start"]]);
  assertEquals((await chain(["a"]).write(scratch.path("new.ts"))).added, ["a"]);
});

Deno.test("a file that cannot take the program stays as it is", async () => {
  using scratch = new Scratch();
  const cases = [["\nfunction broken( {", "x.ts:2: "], [
    "\n\nconst { arena } = globalThis;",
    'x.ts:3: The program needs the name "arena"',
  ]];
  for (const [text, reason] of cases) {
    const file = scratch.write("x.ts", text);
    await assertRejects(() => chain(["a"]).write(file), FileError, reason);
    assertEquals(Deno.readTextFileSync(file), text);
  }
  await assertRejects(() => chain(["a"]).write(scratch.path("x.json")), UsageError, ".ts file");
  await assertRejects(() => chain(["a"]).write(scratch.path("none", "x.ts")), FileError, "folder does not exist");
});
