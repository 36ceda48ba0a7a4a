import { verifyPareto } from "../../../lib/analysis/sweep/verify.ts";
import { DISPLAY } from "../../../lib/view/jupyter.ts";
import { graph, hierarchy, LimitError, mapping, platform, sweep, UsageError, VerificationError } from "../../../mod.ts";
import {
  assert,
  assertEquals,
  assertFalse,
  assertNotEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "../../assert.ts";

const g = graph("mixer", { concurrency: 1 }).actor("a", { time: 100 }).actor("b", { time: 300 })
  .channel("a", "b", { name: "ab", produce: 20, consume: 50 });
const column = (result, name) => result.rows().map((row) => String(row[name])).join(" ");
const sized = ({ capacity, time }) => g.withTimes({ a: time }).withCapacities({ ab: capacity });

Deno.test("a grid runs in order, and keeps failing points with their reasons", async () => {
  const result = await sweep({ capacity: [50, 60, 110], time: [100, -1] }, sized);
  assertEquals(column(result, "period"), "null null 1100 null 600 null");
  assertStringIncludes(result.failures[0].reason, "deadlocks on the cycle");
  assertStringIncludes(result.failures[1].reason, "withTimes()");
  assertEquals(result.toCSV().split(/\r?\n/)[5], "110,100,600,ok,");
  assertEquals([result.complete, result.guarantee, result.workers, result.verify()], [true, "exact", 0, true]);
});

Deno.test("cores, cluster memory and PiSDF parameters can be swept", async () => {
  const cores = await sweep({ n: [1, 2] }, ({ n }) => mapping(g, platform().processors(n)).optimalSchedule());
  assertEquals(column(cores, "period"), "1100 600");
  const big = g.withActor("a", { memory: 600 }).withActor("b", { memory: 600 });
  const packed = await sweep(
    { memory: [500, 1000, 2000] },
    ({ memory }) => mapping(big, platform().clusters(4, { memory })).packClusters(),
  );
  assertEquals([column(packed, "count"), packed.failures.length], ["null 2 1", 1]);
  const h = hierarchy("h", { concurrency: 1 }).parameter("n", 1).actor("a", { time: 1 }).actor("b", { time: 3 })
    .channel("a", "b", { produce: "n" });
  const both = await sweep({ n: [1, 4] }, ({ n }) => ({ pace: h.withParameters({ n }), n: 2 * n }));
  assertEquals([column(both, "pace"), column(both, "n found")], ["3 12", "2 8"]);
});

Deno.test("what is no measure fails its point with a remedy", async () => {
  const answers = [undefined, null, NaN, Promise.reject(new Error("late")), { period: [1] }, g.bufferFront()];
  const { failures } = await sweep({ i: [0, 1, 2, 3, 4, 5] }, ({ i }) => answers[i]);
  assertEquals(failures.map(({ reason }) => /Return|leave out/.test(reason)), answers.map(() => true));
});

Deno.test("decimal ranges do not drift, and a sample of a huge grid is distinct and seeded", async () => {
  assertEquals(column(await sweep({ x: { from: 0.1, to: 0.35, step: 0.1 } }, () => 1), "x"), "0.1 0.2 0.3");
  const wide = Object.fromEntries([..."abcdefgh"].map((name) => [name, { from: 1, to: 1000 }]));
  const draw = async (seed) => (await sweep(wide, ({ a }) => a, { samples: 30, seed })).toCSV();
  assertEquals(await draw(3), await draw(3));
  assertNotEquals(await draw(3), await draw(4));
  const most = await sweep({ x: { from: 1, to: 10 } }, ({ x }) => x, { samples: 9 });
  assertEquals(new Set(most.rows().map(({ x }) => x)).size, 9);
  await assertRejects(() => sweep(wide, () => 1), LimitError, "samples");
});

Deno.test("bad arguments name the cause", async () => {
  await assertRejects(() => sweep({}, () => 1), UsageError, "at least one");
  await assertRejects(() => sweep({ x: 3 }, () => 1), UsageError, "a list of values");
  await assertRejects(() => sweep({ x: [] }, () => 1), UsageError);
  await assertRejects(() => sweep({ x: [g] }, () => 1), UsageError, "sweep their names");
  await assertRejects(() => sweep({ status: [1] }, () => 1), UsageError, "Rename");
  await assertRejects(() => sweep({ x: [1] }, g), UsageError, "a function");
  await assertRejects(() => sweep({ x: [1] }, () => 1, { threads: 2 }), UsageError, '"workers"');
  await assertRejects(() => sweep({ x: [1] }, () => 1, { using: { r: [g.throughput()] } }), UsageError, "using.r[0]");
});

Deno.test("the Pareto set is exact, takes goals of both signs, and verifies", async () => {
  const result = await sweep({ capacity: { from: 40, to: 130, step: 5 }, time: [100] }, sized);
  const front = result.pareto({ minimise: ["capacity", "period"] });
  assertEquals(column(front, "capacity"), g.bufferFront().points.map(({ size }) => size).join(" "));
  assert(front.verify());
  assertEquals(column(result.pareto({ minimise: "period", maximise: "capacity" }), "capacity"), "130");
  const goals = ["capacity", "period"].map((column) => ({ column, maximise: false }));
  assertThrows(() => verifyPareto(result.points, goals, front.points.slice(1)), VerificationError);
  assertThrows(() => result.pareto({ minimise: "perid" }), UsageError, '"period"');
  const huge = await sweep({ i: [1, 0] }, ({ i }) => 10n ** 20n + BigInt(i));
  assertEquals(column(huge.pareto(), "i"), "0");
});

Deno.test("verify() notices a design that has changed, and the time limit leaves pending rows", async () => {
  let offset = 0;
  const result = await sweep({ x: [1, 2] }, ({ x }) => x + offset);
  offset = 1;
  assertThrows(() => result.verify(), VerificationError, "x = 1");
  const cut = await sweep({ x: [1, 2] }, ({ x }) => x, { timeLimit: 1e-9 });
  assertEquals([cut.complete, column(cut, "status")], [false, "pending pending"]);
  assertStringIncludes(String(cut), "Raise timeLimit");
});

Deno.test("the figure has a control per other parameter, keeps names as text, and stays small", async () => {
  const [odd, kind] = ['<b>"x"\\', "__proto__"];
  const result = await sweep(
    { n: { from: 1, to: 900 }, [odd]: [1, 2, 4], [kind]: ["constructor", "</svg>"], even: [0.1, 0.2, 0.3] },
    (values) => ({ "=1+1": values.n * values[odd] }),
  );
  const bundle = await result[DISPLAY]();
  const { params } = bundle["application/vnd.vegalite.v5+json"];
  assertEquals(params.map(({ bind }) => [bind.input, bind.max]), [["range", 3], ["select", undefined], ["range", 0.3]]);
  assert(JSON.stringify(bundle).length < 450_000);
  const small = await sweep({ [kind]: ["constructor", "</svg>"], [odd]: [1, 2] }, () => 1);
  assertFalse((await small.draw({ color: odd }).svg()).includes("<b>"));
});

Deno.test("a measure never holds another quantity than it names", async () => {
  const lone = (time) => graph("lone", { concurrency: 1 }).actor("a", { time });
  const rates = await sweep({ time: [4, 0] }, ({ time }) => ({ throughput: lone(time).throughput() }));
  assertEquals(rates.rows().map(({ throughput }) => String(throughput)), ["1/4", "Infinity"]);
  const { points } = await sweep({ key: ["latency", "memory", "speed"] }, ({ key }) => ({ [key]: lone(4) }));
  assertEquals(points.map(({ status }) => status), ["failed", "failed", "ok"]);
});
