import { searchFront } from "../../../lib/analysis/buffers/search.ts";
import { ExactSearch } from "../../../lib/analysis/buffers/exact.ts";
import { LIVE } from "../../../lib/analysis/buffers/cut.ts";
import { Explorer } from "../../../lib/analysis/buffers/explorer.ts";
import { searchGreedily } from "../../../lib/analysis/buffers/greedy.ts";
import { capacitiesAt, sizingProblem } from "../../../lib/analysis/buffers/problem.ts";
import { requireIteration } from "../../../lib/analysis/consistency/balance.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { makeExplicit } from "../../../lib/transform/explicit.ts";
import { generate, graph } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { frontByDependencies } from "../../oracles/buffer_front.ts";
import { fc, forAll, graphs } from "../../random.ts";

const corners = (points) => points.map(({ size, period }) => [size, String(period)]);
const explorerOf = (g) => new Explorer(sizingProblem(g.model, {}, "test"), requireIteration(g.model, "test"));

/** A budget whose steps each end after so many looks, the same on every machine. */
class Countdown extends Budget {
  constructor(looks, parent?) {
    super("", { timeLimit: Infinity });
    Object.assign(this, { looks, parent });
  }
  spent() {
    return this.parent?.spent() || this.looks-- <= 0;
  }
  part(share) {
    return new Countdown(this.looks * share, this);
  }
}

Deno.test("every cut holds at all levels that meet its goal, not only near where it was found", () => {
  const levels = fc.array(fc.array(fc.nat(9), { minLength: 9, maxLength: 9 }), { minLength: 8, maxLength: 8 });
  forAll(fc.tuple(graphs({ maxPhases: 2, maxCycles: 7 }), levels), ([g, drawn]) => {
    const explorer = explorerOf(g);
    const tried = drawn.map((all) => explorer.top.map((_, b) => all[b]));
    const periods = tried.map((at) => explorer.probe(at, LIVE, Budget.unlimited()).period);
    tried.forEach((at, i) => {
      if (periods[i] === null) return;
      for (const cut of explorer.cuts) {
        cut.aim({ period: periods[i], strict: false });
        assert(cut.holds(at));
        for (const low of tried.map((other) => other.map((level, b) => Math.min(level, at[b])))) {
          const gained = cut.buffers.reduce((total, b, k) => total + cut.slopes[k] * (at[b] - low[b]), 0);
          assert(cut.holds(low) || gained >= cut.shortfall(low, at));
        }
      }
    });
  }, 80);
});

Deno.test("larger graphs have the front of the plain search by storage dependencies", () => {
  const shapes = fc.record({
    seed: fc.nat(1e6),
    model: fc.constantFrom("sdf", "csdf", "pcg"),
    actors: fc.integer({ min: 4, max: 8 }),
    acyclic: fc.boolean(),
  });
  let compared = 0;
  forAll(shapes, (options) => {
    const g = generate(options);
    const { front, maxSize } = frontByDependencies(g, 150);
    assertEquals(corners(g.bufferFront({ maxSize }).points), front);
    compared += front.length;
  }, 10);
  assert(compared > 15);
});

Deno.test("chains with hundreds of firings, where bottlenecks are probed alone, have the front of the plain search", () => {
  const time = fc.integer({ min: 1, max: 9 });
  forAll(fc.tuple(fc.integer({ min: 160, max: 200 }), time, time, time), ([rate, first, middle, last]) => {
    const g = graph("chain", { concurrency: 1 })
      .addActors([first * 12, middle, 5, last * 9].map((time, a) => ({ name: `a${a}`, time })))
      .channel("a0", "a1", { produce: rate }).channel("a1", "a2").channel("a2", "a3", { consume: rate });
    const { front, maxSize } = frontByDependencies(g, 60);
    assertEquals(corners(g.bufferFront({ maxSize }).points), front);
  }, 4);
});

Deno.test("a search that is cut short has true points, and bounds that enclose the real front", () => {
  let unfinished = 0;
  forAll(fc.tuple(fc.nat(1e6), fc.integer({ min: 2, max: 40 })), ([seed, looks]) => {
    const g = generate({ actors: 7, seed });
    const truth = g.bufferFront().points;
    const found = searchFront(sizingProblem(g.model, {}, "test"), {}, new Countdown(looks));
    const settled = found.points.slice(0, found.proven);
    assertEquals(corners(settled), corners(found.complete ? truth : truth.slice(0, found.proven)));
    for (const { capacities, period } of found.points) {
      assert(g.withCapacities(capacities).throughput().period.eq(period));
    }
    for (const { size, period } of truth) {
      assert([...settled, ...found.possible].some((corner) => corner.size <= size && corner.period.le(period)));
    }
    unfinished += Number(!found.complete);
  }, 16);
  assert(unfinished > 3);
});

Deno.test("the greedy search reaches the best period, and the exact one finishes from its trials", () => {
  forAll(fc.nat(1e6), (seed) => {
    const g = generate({ actors: 6, model: "csdf", seed });
    const [{ points, bestPeriod: best }, explorer] = [g.bufferFront(), explorerOf(g)];
    const stretch = { goal: LIVE, best, maxCost: Infinity, maxPoints: Infinity };
    searchGreedily(explorer, LIVE, stretch, Budget.unlimited());
    const capacities = capacitiesAt(explorer.problem, explorer.trials.at(-1).levels);
    assert(g.withCapacities(capacities).throughput().period.eq(best));
    assert(new ExactSearch(explorer, stretch).run(Budget.unlimited()));
    assertEquals(explorer.trials.map(({ period }) => String(period)), points.map(({ period }) => String(period)));
  }, 10);
});

Deno.test("a problem may size any channel, with its own offset, bounds and step", () => {
  const g = graph("loop").actor("a", { time: 12 }).channel("a", "a", { tokens: 1 });
  const buffer = { name: "slots", channel: 0, offset: 1, least: 1, most: 8, step: 2, weight: 10 };
  const found = searchFront({ model: makeExplicit(g.model).model, buffers: [buffer] }, {}, Budget.unlimited());
  assertEquals(corners(found.points), [[30, "6"], [50, "3"], [70, "2"]]);
  assertEquals(found.points[2].capacities, { slots: 7 });
});
