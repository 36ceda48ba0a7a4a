import { FileError, graph, sweep } from "../../../mod.ts";
import { assertEquals, assertRejects, assertStringIncludes } from "../../assert.ts";
import { Scratch } from "../../tools/scratch.ts";

const g = graph("é→", { concurrency: 1 }).actor("a").channel("a", "a", { name: "loop" });
const grid = { tokens: [0, 1], time: [0.5, 2] };
const design = ({ tokens, time }) => g.withTokens({ loop: tokens }).withTimes({ a: time });

Deno.test("a sweep resumes from a file that was cut at any place after its header", async () => {
  using scratch = new Scratch();
  const options = { checkpoint: scratch.path("run.jsonl"), using: { g } };
  const whole = await sweep(grid, design, options);
  const bytes = Deno.readFileSync(options.checkpoint);
  for (let length = bytes.indexOf(10); length <= bytes.length; length += 7) {
    Deno.writeFileSync(options.checkpoint, bytes.subarray(0, length));
    const resumed = await sweep(grid, design, options);
    assertEquals(resumed.resumed, bytes.subarray(0, length + 1).filter((byte) => byte === 10).length - 1);
    assertEquals([resumed.rows(), resumed.warnings], [whole.rows(), []]);
    assertEquals((await sweep(grid, design, options)).resumed, 4);
  }
});

Deno.test("a killed process loses only the point that it was at", async () => {
  using scratch = new Scratch();
  scratch.write(
    "script.ts",
    `import { sweep } from ${JSON.stringify(import.meta.resolve("../../../mod.ts"))};
    const design = ({ x }) => x === 4 && Deno.args[0] ? Deno.kill(Deno.pid, "SIGKILL") : x * x;
    const result = await sweep({ x: { from: 1, to: 5 } }, design, { checkpoint: "run.jsonl", workers: 0 });
    console.log(String([result.resumed, result.rows().map((row) => row.value)]));`,
  );
  const run = (...args) =>
    new Deno.Command(Deno.execPath(), { args: ["run", "-A", "script.ts", ...args], cwd: scratch.folder }).output();
  assertEquals((await run("die")).success, false);
  assertEquals(new TextDecoder().decode((await run()).stdout).trim(), "3,1,4,9,16,25");
});

Deno.test("the checkpoint of another sweep, or another file, is refused and left alone", async () => {
  using scratch = new Scratch();
  const options = { checkpoint: scratch.path("run.jsonl"), using: { g } };
  await sweep(grid, design, options);
  const before = Deno.readTextFileSync(options.checkpoint);
  await assertRejects(() => sweep({ ...grid, time: [1, 2] }, design, options), FileError, "in parameters");
  await assertRejects(() => sweep(grid, design, { ...options, samples: 2 }), FileError, "in parameters");
  await assertRejects(() => sweep(grid, () => 1, options), FileError, "in design function");
  await assertRejects(() => sweep(grid, design, { ...options, using: { g: g.actor("b") } }), FileError, "in using");
  assertEquals(Deno.readTextFileSync(options.checkpoint), before);
  const notes = scratch.write("notes.txt", "mine");
  await assertRejects(() => sweep(grid, design, { checkpoint: notes }), FileError, "not the checkpoint");
  assertEquals(Deno.readTextFileSync(notes), "mine");
  await assertRejects(() => sweep(grid, design, { checkpoint: scratch.path("no", "x") }), FileError, "folder");
});

Deno.test("an outside variable draws a warning on resuming, and a refusal once an answer changes", async () => {
  using scratch = new Scratch();
  let factor = 2;
  const run = () => sweep({ x: [1, 2] }, ({ x }) => x * factor, { checkpoint: scratch.path("run.jsonl") });
  await run();
  assertStringIncludes((await run()).warnings[0], "{ using: { factor } }");
  factor = 3;
  await assertRejects(run, FileError, "the answer for x = 1 has changed");
});

Deno.test("a point that threw is tried again on resuming", async () => {
  using scratch = new Scratch();
  const options = { checkpoint: scratch.path("run.jsonl"), using: { file: scratch.path("late") } };
  const { file } = options.using;
  const run = () => sweep({ x: [1, 2] }, ({ x }) => x === 1 ? "early" : Deno.readTextFileSync(file), options);
  assertEquals((await run()).failures.length, 1);
  scratch.write("late", "found");
  assertEquals((await run()).rows().map(({ value }) => value), ["early", "found"]);
});
