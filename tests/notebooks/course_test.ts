import { join } from "node:path";
import * as sluice from "../../mod.ts";
import { check, TODO } from "../../notebooks/course/exercises/mod.ts";
import { findNotebooks } from "../../tools/notebooks/find.ts";
import { ROOT } from "../../tools/support.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes } from "../assert.ts";

const COURSE = join(ROOT, "notebooks", "course");

/** Runs a lesson's own cells, and gives each exercise as a function from an answer to the verdict. */
function exercisesOf(path) {
  const { cells } = JSON.parse(Deno.readTextFileSync(path));
  const sources = cells.map(({ source }) => [source].flat().join(""));
  const code = sources.map((source, i) => {
    if (cells[i].cell_type !== "code") return "";
    const number = /\*\*Exercise (\d\.\d)\./.exec(sources[i - 1])?.[1];
    return source.replace(/^import .*$/gm, "").replace(
      /^check\.[^;]*/m,
      (call) => `found.set("${number}", (TODO) => ${call})`,
    );
  });
  const found = new Map();
  new Function("found", "check", ...Object.keys(sluice), code.join("\n"))(found, check, ...Object.values(sluice));
  return [...found];
}

const exercises = new Map(findNotebooks([COURSE], ROOT).flatMap(exercisesOf));

const solutions = new Map(
  Deno.readTextFileSync(join(COURSE, "solutions.md")).matchAll(/^\| (\d\.\d) +\| `(.*?)` +\|/gm)
    .map(([, number, answer]) => [number, new Function(`return ${answer}`)()]),
);

const packed = (last) => ({ ...solutions.get("8.3"), "d_0->e_0": last });

/** Typical mistakes, with words that their hint must have. */
const MISTAKES = [
  ["1.1", { dough: 3, loaves: 1 }, "Look again at dough"],
  ["1.1", { dough: 5 }, "{ dough: …, loaves: … }"],
  ["1.2", ["mix", "bake"], "At firing 2 of your list, bake cannot fire"],
  ["1.2", ["mix", "mix", "bake"], "leaves 1 on dough"],
  ["1.2", ["mix", "bakr"], '"bake"'],
  ["1.3", 7, "Too early"],
  ["1.3", 10, "first ends"],
  ["1.3", 11, "starts earlier"],
  ["2.1", { camera: 6, scale: 4, encode: 12, send: 6 }, "common factor"],
  ["2.1", { camera: 2, scale: 3, encode: 9, send: 3 }, "produce 8 tokens, and scale consume 18"],
  ["2.1", { camera: 0, scale: 0, encode: 0, send: 0 }, "at least once"],
  ["2.2", 4, "run dry"],
  ["2.2", 12, "fill without end"],
  ["2.3", { cd: 160, first: 112, second: 98, dat: 147 }, "out of balance"],
  ["3.1", ["client", "client", "client"], "client cannot fire"],
  ["3.1", ["client", "client", "server"], "3 firings of client, not 2"],
  ["3.2", 6, "deadlocks"],
  ["3.2", 9, "fewer will do"],
  ["3.3", 12, "fewer will do"],
  ["4.1", "2/7", "That is the throughput"],
  ["4.1", 7, "time round the critical cycle"],
  ["4.1", 3, "take the largest"],
  ["4.1", 9, "Iterations overlap"],
  ["4.2", 2, "period 4"],
  ["4.2", 4, "fewer will do"],
  ["4.2", 0, "deadlocks"],
  ["4.3", [4, 15, 13], "Entry 2 is off"],
  ["4.3", [4, 9], "an entry per row"],
  ["4.4", 10, "on one processor"],
  ["4.4", 4, "That is the period"],
  ["4.4", 6, "longest chain"],
  ["5.1", { lines: 6, blocks: 3 }, "space on lines"],
  ["5.1", { lines: 12, blocks: 3 }, "below 15"],
  ["5.2", 3, "waits for space"],
  ["5.3", { ab: 6, bc: 3 }, "period 6, which is too slow"],
  ["5.3", { ab: 12, bc: 6 }, "can shrink"],
  ["6.1", { a: 2, b: 3 }, "whole cycles"],
  ["6.1", { a: 3, b: 3 }, "phase in which it began"],
  ["6.2", 4, "fewer will do"],
  ["6.3", 2, "per firing of its subgraph"],
  ["6.3", 20, "each level"],
  ["7.1", "10/3", "cannot be split"],
  ["7.1", 10, "both terms"],
  ["7.2", 6, "where it must wait"],
  ["7.3", { p0: "split left mix", p1: "right" }, "p0 is never idle"],
  ["7.3", { p0: "split right mix", p1: "left" }, "idle at times"],
  ["7.3", { p0: "left split", p1: "right mix" }, "deadlocks"],
  ["7.3", { p0: "split left", p1: "right" }, "mix"],
  ["8.1", ["a_0->c_0", "b_0->d_0"], "missed 1"],
  ["8.1", ["d_0->e_0"], "can share"],
  ["8.2", 310, "upper bound"],
  ["8.2", 170, "More than that"],
  ["8.3", packed(100), "both use address 140"],
  ["8.3", packed(230), "takes 310 bytes"],
];

Deno.test("every exercise has a solution, which its check accepts", () => {
  assertEquals([...exercises.keys()], [...solutions.keys()]);
  for (const [number, attempt] of exercises) {
    const verdict = attempt(solutions.get(number));
    assertEquals(verdict.status, "correct", `${number}: ${verdict}`);
  }
});

Deno.test("an unanswered exercise says what to write, and nonsense never throws or passes", () => {
  for (const [number, attempt] of exercises) {
    assertEquals([attempt(TODO).status, attempt(undefined).status], ["open", "open"], number);
    for (const answer of [null, NaN, -1, 0, 0.1, "x", "", [], [[]], {}, true, () => 1]) {
      assertEquals(attempt(answer).status, "wrong", `${number}: ${answer}`);
    }
  }
});

Deno.test("typical mistakes get their own hints", () => {
  assertEquals(new Set(MISTAKES.map(([number]) => number)), new Set(exercises.keys()));
  for (const [number, answer, words] of MISTAKES) {
    const verdict = exercises.get(number)(answer);
    assert(verdict.status === "wrong" && verdict.message.includes(words), `${number}: ${verdict}`);
  }
});

Deno.test("a check follows its graph, and shows names as text", () => {
  const g = sluice.graph().actor("<b>").actor("c").channel("<b>", "c", { produce: 5 });
  assertEquals(check.repetitions(g, { "<b>": 1, c: 5 }).status, "correct");
  const html = check.repetitions(g, { "<b>": 1, c: 4 })[Symbol.for("Jupyter.display")]()["text/html"];
  assertStringIncludes(html, "would produce 5");
  assertFalse(html.includes("<b> would"));
});
