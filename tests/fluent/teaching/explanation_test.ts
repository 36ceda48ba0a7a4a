import { graph, mapping, platform, Rational } from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertMatch, assertStringIncludes } from "../../assert.ts";
import { pair, phasedGraphs } from "../../oracles/liveness.ts";
import { forAll, graphs } from "../../random.ts";
import { Scratch } from "../../tools/scratch.ts";

/** The value of a sum of products and quotients of fractions. */
function evaluate(sum) {
  const product = (term) =>
    term.split(" × ").reduce((value, factor) => {
      const [over, under = 1] = factor.replace(/[()]/g, "").split(" / ");
      return value.mul(over).div(under);
    }, Rational.ONE);
  return Rational.sum(sum.replaceAll(" - ", " + -").split(" + ").map(product));
}

/** The text of a derivation, after every numeric equation in it has been recomputed. */
function checked(result) {
  const text = String(result.explain());
  assertFalse(/undefined|NaN|\[object|null|\\/.test(text), text);
  for (
    const [, left, right] of text.matchAll(/(?<![\w/)])(\d[\d/]*(?: [-+×/] (?:\d[\d/]*|\([\d/]+\)))+) = (-?[\d/]+)/g)
  ) {
    assert(evaluate(left).eq(right), `${left} = ${right} in\n${text}`);
  }
  return text;
}

const rowsAfter = (text, head) =>
  text.slice(text.search(head)).split("\n\n")[0].split("\n").slice(1).map((line) => line.trim().split(/ {3,}/));

Deno.test("the recomputation notices a wrong sum", () => {
  assertEquals(String(evaluate("2/3 × 3 + 8 / (1/2) - 1")), "17");
});

Deno.test("consistency: the scaled solution is the repetition vector, and a conflict's product its gain", () => {
  forAll(graphs({ maxPhases: 2, shape: "any" }), (g) => {
    const result = g.consistency();
    const text = checked(result);
    for (const [name, count] of Object.entries(result.cycles)) {
      assertMatch(text, new RegExp(`q\\(${name}\\) = \\S+ × \\d+ = ${count}\\b`));
    }
    const [first, last] = [g.actors[0].name, g.actors.at(-1).name];
    const broken = g.channel(first, last, { produce: 7 }).channel(last, first, { produce: 11 }).consistency();
    const { actors: [start], gain } = broken.conflict;
    assertEquals(rowsAfter(checked(broken), /Hence/).at(-1)[2], `q(${start}) = ${gain} × q(${start})`);
  }, 60);
});

Deno.test("liveness: the play ends as the verdict says, and the shortfall is the result's", () => {
  for (const arbitrary of [graphs({ maxPhases: 2 }), phasedGraphs()]) {
    forAll(arbitrary, (g) => {
      const result = g.liveness();
      const text = checked(result);
      assertEquals(/repeat for ever|every cycle is negative/.test(text), result.live, text);
      if (result.live || !text.includes("Needs")) return assert(result.live || g.kind === "pcg");
      const lacking = rowsAfter(text, /Lacks/).map(([, , , sum, needs]) => needs - sum.split(" = ")[1]);
      assertEquals(lacking, result.starvedCycle.links.map(({ missing }) => missing), text);
    }, 100);
  }
});

Deno.test("throughput: the times of the chain add up to the period", () => {
  forAll(phasedGraphs(), (g) => {
    const result = g.throughput();
    const text = checked(result);
    if (!result.period) return assertStringIncludes(text, "deadlocks");
    assertStringIncludes(text, `λ = ${result.period}`);
    if (result.period.eq(0)) return;
    assertStringIncludes(text, "Then runs");
    assertEquals(/λ ≥ T \/ k = .* = (\S+)/.exec(text)[1], String(result.period));
  }, 150);
});

Deno.test("buffers: the bound is below the front, and one token less is slower", () => {
  forAll(graphs({ maxActors: 3, maxExtraChannels: 2, maxPhases: 2, minTime: 1, concurrency: [1] }), (g) => {
    const [front, best] = [g.bufferFront(), g.minimalBuffers()];
    const [text, minimal] = [checked(front), checked(best)];
    if (front.status !== "live") return assertMatch(text, /Lacks[^]*no capacities make it run/);
    if (Object.keys(best.capacities).length === 0) return;
    assert(/no size below (\d+)/.exec(text)[1] <= front.points[0].size);
    const rows = rowsAfter(text, /The critical cycle waits/);
    assertEquals(rows.at(-1)[2], String(front.bestPeriod));
    assert(rows.slice(0, -1).every((row) => row[3].startsWith("space on")), text);
    for (const [, , less] of rowsAfter(minimal, /With one token less/)) {
      assert(less.startsWith("period") ? best.period.lt(less.slice(7)) : /deadlock|do not fit/.test(less), minimal);
    }
  }, 40);
});

Deno.test("latency: the chain adds up to it", () => {
  forAll(phasedGraphs(), (g) => {
    const result = g.latency({ from: "a0", to: g.actors.at(-1).name });
    const text = checked(result);
    if (result.latency) assertMatch(text, new RegExp(`    L = (.* = )?${result.latency}\n`));
    else assertMatch(text, /not defined|no latency/);
  }, 80);
});

const questions = (
  g,
  from,
  to,
) => [g.consistency(), g.liveness(), g.throughput(), g.bufferFront(), g.minimalBuffers(), g.latency({ from, to })];

Deno.test("names stay text in Markdown and LaTeX", () => {
  const [a, b] = ['<b>"x"$|*_`', "\\input{x}%&#^~\n# y"];
  const g = graph(a, { concurrency: 1 }).actor(a).actor(b).actor("__proto__").channel(a, b, { name: b, produce: 2 })
    .channel(b, "__proto__");
  for (const variant of [g, g.channel(b, a), g.channel(b, a, { consume: 2 })]) {
    for (const explanation of questions(variant, a, b).map((result) => result.explain())) {
      const [markdown, latex] = [explanation.toMarkdown(), explanation.toLatex()];
      assertFalse(/<b>|\\input|\n# y|\$\|\*/.test(markdown), markdown);
      assertFalse(/\\input|%|~|\^|(?<!\\)#/.test(latex), latex);
      assertEquals(latex.split("{").length, latex.split("}").length);
      for (const text of [markdown, latex]) assertEquals(text.split("$").length % 2, 1);
    }
  }
  assertStringIncludes(g.consistency().explain().toMarkdown(), "$\\#1$ is <code>&#60;b&#62;");
});

Deno.test("empty, inconsistent, endless, unreachable and unfinished results are explained", () => {
  const empty = graph();
  for (const result of [empty.consistency(), empty.liveness(), empty.throughput(), empty.bufferFront()]) {
    checked(result);
  }
  for (const result of questions(pair({ produce: 2 }).channel("a", "b"), "a", "b")) {
    assertStringIncludes(checked(result), "is inconsistent");
  }
  assertStringIncludes(checked(pair().bufferFront()), "found so far");
  assertStringIncludes(
    checked(pair().withConcurrency(1).minimalBuffers({ period: 0.5 })),
    "No capacities reach period 1/2",
  );
  assertStringIncludes(checked(pair().latency({ from: "b", to: "a" })), "no latency");
  const hard = pair({ produce: 1000003, consume: 999983, capacity: 2000000 }).withConcurrency(1);
  const limit = { timeLimit: 1e-9 };
  for (
    const result of [
      hard.throughput(limit),
      hard.bufferFront(limit),
      hard.minimalBuffers(limit),
      hard.latency({ from: "a", to: "b", ...limit }),
    ]
  ) {
    assertFalse(result.complete);
    assertStringIncludes(checked(result), "reached its limit");
  }
});

Deno.test("blocking semantics and mappings are explained with their own numbers", () => {
  const g = pair({ produce: 2, consume: 3, capacity: 4 }).withConcurrency(1);
  const design = mapping(g, platform("solo").processors(1)).order("p0", "(a^2 b a b)^2");
  for (const buffers of ["stall-at-finish", "token-by-token"]) {
    for (const result of [g.throughput({ buffers }), design.throughput({ buffers }), design.throughput()]) {
      assertStringIncludes(checked(result), `λ = ${result.period},`);
    }
    const front = g.bufferFront({ buffers });
    assertStringIncludes(checked(front), `no size below ${front.points[0].size} `);
    checked(g.channel("b", "a", { produce: 3, consume: 2 }).liveness({ buffers }));
  }
  assertStringIncludes(checked(design.liveness()), "is live");
  assertStringIncludes(checked(mapping(g, design.platform).order("p0", "b^2 a^3").liveness()), "Lacks");
  for (const result of [design.bufferFront(), design.minimalBuffers()]) {
    assertEquals(rowsAfter(checked(result), /The critical cycle waits/)[0].slice(0, 3), ["4", "4", "5"]);
  }
});

Deno.test("a large graph is summarised", () => {
  const names = Array.from({ length: 3000 }, (_, i) => `a${i}`);
  const ring = graph("ring").addActors(names).addChannels(
    names.map((from, i) => ({ from, to: names[(i + 1) % 3000], tokens: i === 2999 ? 1 : 0 })),
  );
  for (
    const result of [ring.consistency(), ring.liveness(), ring.throughput(), ring.latency({ from: "a0", to: "a2999" })]
  ) {
    const text = checked(result);
    assert(text.length < 5000 && /first 12 of 3000|2988 more/.test(text), text);
  }
});

Deno.test("an explanation shows as Markdown, and saves as .md and .tex", async () => {
  using scratch = new Scratch();
  const explanation = pair({ produce: 2 }).consistency().explain();
  assertEquals((await explanation[Symbol.for("Jupyter.display")]())["text/markdown"], explanation.toMarkdown());
  for (
    const [file, text] of [["x.md", explanation.toMarkdown()], ["x.tex", `${explanation.toLatex()}\\end{document}`]]
  ) {
    await explanation.save(scratch.path(file));
    assertStringIncludes(Deno.readTextFileSync(scratch.path(file)), text);
  }
});

Deno.test("a pool that does not balance is named", () => {
  const pooled = (released) => pair().pool("ram", { capacity: 4, claim: { a: 2 }, release: { b: released } });
  assertStringIncludes(checked(pooled(2).consistency()), "is consistent");
  assertMatch(checked(pooled(1).consistency()), /claims 2 units of ram, but releases 1[^]*is inconsistent/);
});
