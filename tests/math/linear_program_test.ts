import { Budget } from "../../lib/math/budget.ts";
import { LinearProgram } from "../../lib/math/linear_program.ts";
import { Random } from "../../lib/math/random.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { fc, forAll } from "../random.ts";

const unlimited = () => Budget.unlimited();

function small() {
  const program = new LinearProgram();
  const [x, y] = [program.variable({ cost: 2, integer: true }), program.variable({ cost: 3 })];
  program.atLeast([[x, 1], [y, 2], [x, 1]], 5);
  return program;
}

/** A market-split instance, which branch and bound cannot finish. */
function hard() {
  const [program, random] = [new LinearProgram(), new Random(1)];
  const items = Array.from({ length: 50 }, () => program.binary());
  for (let row = 0; row < 6; row++) {
    const terms = items.map((item) => [item, random.int(0, 99)]);
    const half = Math.floor(terms.reduce((total, [, weight]) => total + weight, 0) / 2);
    program.equal([...terms, [program.variable({ cost: 1 }), 1], [program.variable({ cost: 1 }), -1]], half);
  }
  return program;
}

Deno.test("solves a program and its relaxation, and merges repeated terms", () => {
  const { status, values, objective, bound } = small().minimise(unlimited());
  assertEquals([status, [...values], objective], ["optimal", [2, 0.5], 5.5]);
  assertAlmostEquals(bound, 5.5);
  assertEquals(small().minimise(unlimited(), { relax: true }).objective, 5);
});

Deno.test("tells infeasible, unbounded and empty programs apart", () => {
  assertEquals(small().maximise(unlimited()).status, "unbounded");
  const program = small();
  program.atMost([[0, 1], [1, 1]], 1);
  assertEquals(program.minimise(unlimited()), { status: "infeasible", values: null, objective: null, bound: Infinity });
  const empty = new LinearProgram();
  assertEquals(empty.minimise(unlimited()).objective, 0);
  empty.atLeast([], 1);
  assertEquals(empty.minimise(unlimited()).status, "infeasible");
});

Deno.test("knapsacks match enumeration", () => {
  const item = fc.tuple(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 30 }));
  forAll(fc.tuple(fc.array(item, { minLength: 1, maxLength: 8 }), fc.nat(80)), ([items, room]) => {
    const program = new LinearProgram();
    program.atMost(items.map(([weight, worth]) => [program.binary(worth), weight]), room);
    const subsets = items.reduce((all, [w, v]) => all.flatMap(([a, b]) => [[a, b], [a + w, b + v]]), [[0, 0]]);
    const best = Math.max(...subsets.filter(([weight]) => weight <= room).map(([, worth]) => worth));
    assertEquals(program.maximise(unlimited()).objective, best);
  }, 25);
});

Deno.test("a limit leaves the best point and a bound", () => {
  const { status, objective, bound } = hard().minimise(unlimited(), { nodeLimit: 1 });
  assertEquals(status, "stopped");
  assert(bound <= objective);
  assertEquals(hard().minimise(new Budget("", { timeLimit: 0.05 })).status, "stopped");
  assertEquals(hard().minimise(new Budget("", { timeLimit: 0 })).values, null);
});

Deno.test("a crash inside the solver costs one answer only", () => {
  const budget = unlimited();
  budget.tick = () => {
    throw new WebAssembly.RuntimeError("unreachable");
  };
  assertEquals(hard().minimise(budget).status, "failed");
  assertEquals(small().minimise(unlimited()).objective, 5.5);
});

Deno.test("bad terms and options are errors", () => {
  assertThrows(() => small().atMost([[7, 1]], 1), RangeError, "bad term");
  assertThrows(() => small().atMost([[0, NaN]], 1), RangeError, "bad term");
  assertThrows(() => small().minimise(unlimited(), { highs: { solvr: "ipm" } }), RangeError, "solvr");
});

const script = `
  import "${import.meta.resolve("../../lib/fluent/solver.ts")}";
  import { Budget } from "${import.meta.resolve("../../lib/math/budget.ts")}";
  import { LinearProgram } from "${import.meta.resolve("../../lib/math/linear_program.ts")}";
  const program = new LinearProgram();
  program.atLeast([[program.variable({ cost: 1, integer: true }), 2]], 5);
  const solve = () => program.minimise(Budget.unlimited()).objective;`;

Deno.test("needs no permissions and prints nothing", async () => {
  const file = Deno.makeTempFileSync({ suffix: ".ts" });
  Deno.writeTextFileSync(file, `${script} console.log(solve());`);
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), { args: ["run", "--no-prompt", file] }).output();
  Deno.removeSync(file);
  assertEquals([stdout, stderr].map((bytes) => new TextDecoder().decode(bytes).replace(/\W\[\d+m/g, "")), ["3\n", ""]);
});

Deno.test("works in a worker, which misses no early message", async () => {
  const url = URL.createObjectURL(new Blob([`${script} self.onmessage = () => self.postMessage(solve());`]));
  const worker = new Worker(url, { type: "module" });
  worker.postMessage("solve");
  const answer = await new Promise((resolve) => worker.onmessage = ({ data }) => resolve(data));
  worker.terminate();
  assertEquals(answer, 3);
});
