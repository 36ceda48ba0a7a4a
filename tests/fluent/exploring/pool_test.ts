import { dimensions, spaceOf } from "../../../lib/analysis/sweep/space.ts";
import { pack, unpack } from "../../../lib/fluent/exploring/parcel.ts";
import { runPool } from "../../../lib/fluent/exploring/pool.ts";
import { rebuild, toPortable } from "../../../lib/fluent/exploring/portable.ts";
import { Queue } from "../../../lib/fluent/exploring/queue.ts";
import { onDemand } from "../../../lib/fluent/on_demand.ts";
import { Budget, checkpoint } from "../../../lib/math/budget.ts";
import { graph, hierarchy, mapping, platform, Rational, sweep } from "../../../mod.ts";
import { capture } from "../../../tools/support.ts";
import { assert, assertEquals, assertStringIncludes } from "../../assert.ts";
import { until } from "../../e2e/support/requirements.ts";
import { Scratch } from "../../tools/scratch.ts";

const g = graph("pair", { concurrency: 1 }).actor("a", { time: 0.5 }).actor("b", { time: 3 }).channel("a", "b");

Deno.test("models and data keep their kinds on the way", () => {
  const data = [new Map([[1, new Set([2n, Infinity])]]), { ["__proto__"]: Rational.of(1, 3), no: undefined }];
  const models = [g, platform().processors(2), mapping(g, platform().processors(1)).complete(), hierarchy().actor("x")];
  const sent = (value) => unpack(JSON.parse(JSON.stringify(pack(value))));
  assertEquals(sent(data), data);
  for (const model of models) {
    assertEquals([sent(model).constructor, sent(model).toJSON()], [model.constructor, model.toJSON()]);
  }
});

Deno.test("an outside variable is noticed, also if it is named like a global or its error is caught", () => {
  const [name, hidden] = ["a", 1];
  let calls = 0;
  const swallowing = () => {
    try {
      return Math.abs(hidden);
    } catch {
      return 0;
    }
  };
  const attempts = [() => name, swallowing, () => typeof hidden, () => calls = 1].map((design) =>
    rebuild(toPortable(design, new Map()))({}).missing
  );
  assertEquals([attempts, calls], [["name", "hidden", "hidden", "calls"], 0]);
});

Deno.test("workers give the rows of this thread, through helpers and the library's exports", async () => {
  const chip = platform;
  const mapped = (time, cores) => mapping(g.withTimes({ b: time }), chip().processors(cores)).complete();
  const run = (workers) =>
    sweep({ time: [-1, 0.25, Rational.of(7, 3), 9], cores: [1, 2] }, ({ time, cores }) => mapped(time, cores), {
      using: { g, mapped, chip },
      workers,
    });
  const [here, there] = [await run(0), await run(2)];
  assertEquals([there.workers, there.warnings, there.failures.length], [2, [], 2]);
  assertEquals(there.rows(), here.rows());
});

Deno.test("a closure that cannot travel falls back to this thread, with the remedy", async () => {
  const result = await sweep({ time: [4, 5] }, ({ time }) => g.withTimes({ a: time }), { workers: 1 });
  assertEquals([result.workers, result.rows().map(({ period }) => Number(period))], [0, [4, 5]]);
  assertStringIncludes(result.warnings[0], "{ using: { g } }");
});

Deno.test("a variable that hides an export of the library never gives a worker's wrong rows", async () => {
  const graph = g;
  const result = await sweep({ x: [1, 2] }, () => graph.name, { workers: 1 });
  assertEquals(result.rows().map(({ value }) => value), ["pair", "pair"]);
  assertStringIncludes(result.warnings[0], "differed");
});

Deno.test("the time limit stops a worker in an endless point", async () => {
  using scratch = new Scratch();
  const file = scratch.write("beats", "");
  const endless = () => {
    for (;;) Deno.writeTextFileSync(file, ".", { append: true });
  };
  const result = await sweep({ x: [1] }, endless, { using: { file }, workers: 1, timeLimit: 1.5 });
  assertEquals([result.complete, result.points[0].status], [false, "pending"]);
  const beats = async () => (await new Promise((resolve) => setTimeout(resolve, 200)), Deno.statSync(file).size);
  await until("the worker to fall silent", async () => await beats() === await beats());
});

Deno.test("a script in another folder gets workers with --allow-read, and does without otherwise", async () => {
  using scratch = new Scratch();
  scratch.write(
    "script.ts",
    `import { sweep } from ${JSON.stringify(import.meta.resolve("../../../mod.ts"))};
    const { workers, warnings, complete } = await sweep({ x: [1, 2] }, ({ x }: { x: number }) => x, { workers: 1 });
    console.log(JSON.stringify({ workers, warnings, complete }));`,
  );
  const run = async (...flags) => {
    const done = await capture(Deno.execPath(), ["run", "--no-prompt", ...flags, "script.ts"], { cwd: scratch.folder });
    assert(done.ok, done.stderr);
    return JSON.parse(done.stdout);
  };
  assertEquals(await run("--allow-read"), { workers: 1, warnings: [], complete: true });
  const bare = await run();
  assertEquals([bare.workers, bare.complete], [0, true]);
  assertStringIncludes(bare.warnings[0], "--allow-read");
});

Deno.test("a difference at only some points withdraws the workers' rows, from the checkpoint too", async () => {
  using scratch = new Scratch();
  const [platform, scale] = [{ cores: () => 4 }, 3];
  const options = { workers: 1, using: { scale: 2 }, checkpoint: scratch.path("run.jsonl") };
  const values = (result) => result.rows().map(({ value }) => value);
  const hidden = await sweep({ x: [0, 1, 2] }, ({ x }) => x === 1 ? platform.cores() : x, { workers: 1 });
  assertEquals([values(hidden), hidden.workers], [[0, 4, 2], 0]);
  for (const resumed of [0, 3]) {
    const stale = await sweep({ x: [0, 1, 2] }, ({ x }) => x * scale, options);
    assertEquals([values(stale), stale.resumed], [[0, 3, 6], resumed]);
  }
});

Deno.test("a queue gives out each job once, from either end", () => {
  const queue = Queue.of([3, 0, 2], [[0, 0], [0, 1], [1, 0], [1, 1]]);
  const shared = new Queue(structuredClone(queue.cells));
  assertEquals([shared.take("first"), queue.take("last"), queue.take("last"), shared.take("first")], [
    { index: 3, point: [1, 1] },
    { index: 2, point: [1, 0] },
    { index: 0, point: [0, 0] },
    undefined,
  ]);
});

/** Runs a pool of one worker, which doubles x, beside this thread. */
async function helpedPool(count, read, timeLimit) {
  const space = spaceOf(dimensions({ x: { from: 0, to: count - 1 } }, "test"));
  const [there, here] = [new Map(), new Map()];
  const obstacle = await runPool({
    design: toPortable(({ x }) => 2 * x, new Map()),
    space,
    indices: [...space.points.keys()],
    workers: 1,
    accept: (index, reading) => void there.set(index, Number(reading.measures[0][1])),
    helper: { read, keep: (index, reading) => here.set(index, reading) },
  }, new Budget("", { timeLimit }));
  assertEquals(obstacle, undefined);
  return { there, here };
}

Deno.test("this thread and a worker share the points, each from its own end", async () => {
  const slowly = (index) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50), 2 * index);
  const { there, here } = await helpedPool(2000, slowly, Infinity);
  assert(there.size > 0 && here.size > 0);
  assertEquals([...there, ...[...here].reverse()], Array.from({ length: 2000 }, (_, x) => [x, 2 * x]));
});

Deno.test("the time limit ends an endless point on this thread, and keeps what the worker read meanwhile", async () => {
  const { there, here } = await helpedPool(5, () => {
    for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  }, 6);
  assertEquals([[...there.values()], here.size], [[0, 2, 4, 6], 0]);
});

Deno.test("a point that is broken off while it prepares a design leaves later analyses alone", async () => {
  const overdue = Object.assign(new Budget(""), { overdue: () => true });
  const endless = () => {
    for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  };
  const { here } = await helpedPool(5, () => overdue.attempt(endless), 0.2);
  assertEquals(here.size, 0);
  checkpoint(1e9);
  assertEquals(String(g.throughput().period), "3");
});

Deno.test("this thread loads an engine outside its time limit, and reads that point again", async () => {
  const engine = await onDemand("./exploring/queue.ts", () => Promise.reject());
  const tried = [];
  const { here } = await helpedPool(3, (index) => {
    tried.push(index);
    try {
      return engine.Queue === Queue;
    } catch {
      return false;
    }
  }, 60);
  assertEquals([tried.slice(0, 2), here.get(2)], [[2, 2], true]);
  assert([...here.values()].every(Boolean));
});

Deno.test("a slow sweep turns to the other cores by itself, and gives the same rows", async () => {
  const design = ({ x }) => {
    for (const until = performance.now() + 25; performance.now() < until;);
    return x % 7 === 3 ? g.withTimes({ a: -1 }) : g.withTimes({ a: x });
  };
  const result = await sweep({ x: { from: 1, to: 100 } }, design, { using: { g } });
  assertEquals([result.complete, result.warnings], [true, []]);
  const expected = Array.from({ length: 100 }, (_, i) => (i + 1) % 7 === 3 ? undefined : Math.max(3, i + 1));
  assertEquals(result.points.map(({ measures: { period } }) => period && Number(period)), expected);
});
