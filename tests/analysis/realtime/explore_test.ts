import { mapping, platform } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { exploreTicks } from "../../oracles/shared_bus.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { ARBITERS, built, ends, randomDesign, STYLES } from "./designs.ts";

const seeds = fc.noShrink(fc.noBias(fc.integer({ min: 0, max: 1e9 })));
const extremes = (values) => [Math.min(...values), Math.max(...values)];
const CAP = 120;

/** Returns whether the oracle could cover the design. */
function agreesWithTicks(design) {
  const ticks = exploreTicks(design, { cap: CAP, most: Number(Deno.env.get("SLUICE_RUNS") ?? 1) > 1 ? 30_000 : 4000 });
  if (!ticks) return false;
  const timing = built(design).timing();
  assert(timing.complete && timing.verify());
  const results = Object.values(timing.applications);
  if (ticks.applications.some(({ late }) => late)) {
    assert(
      !timing.live || results.some(({ period, latency }) => Number(period.worst) + Number(latency.worst) > CAP / 2),
    );
    return true;
  }
  assert(timing.live);
  results.forEach(({ period, latency, missesReleases }, i) => {
    const expected = ticks.applications[i];
    assertEquals([ends(period), ends(latency), missesReleases], [
      extremes(expected.period),
      extremes(expected.latency),
      expected.misses,
    ]);
    for (const { worst, bound } of [period, latency]) assert(bound === null || bound.ge(worst));
  });
  assertEquals(Object.values(timing.occupancy), ticks.peaks);
  assertEquals(Object.values(timing.attempts).map(({ fewest, most }) => [fewest, most]), ticks.attempts.map(extremes));
  assertEquals(ticks.requests.map((_, b) => timing.buses[`b${b}`]?.requests ?? 0), ticks.requests);
  assertEquals(timing.parallel.map(String).sort(), [...ticks.parallel].sort());
  return true;
}

for (const arbitration of ARBITERS) {
  for (const style of STYLES) {
    Deno.test(`${arbitration} with ${style} transfers agrees with the unit-tick explorer`, () => {
      const covered = [0, 0.15].map((wide) => {
        let count = 0;
        forAll(
          seeds,
          (seed) =>
            count += Number(
              agreesWithTicks(
                randomDesign(seed + 100 * ARBITERS.indexOf(arbitration) + STYLES.indexOf(style), {
                  arbitration,
                  style,
                  wide,
                }),
              ),
            ),
          7,
        );
        return count;
      });
      assert(covered.every((count) => count > 0), `The oracle covered only ${covered}.`);
    });
  }
}

const kinds = fc.tuple(seeds, fc.constantFrom(...ARBITERS), fc.constantFrom(...STYLES));

Deno.test("simulations stay within the exact ranges, and those within the closed forms", () => {
  forAll(kinds, ([seed, arbitration, style]) => {
    const design = built(randomDesign(seed, { arbitration, style }));
    const timing = design.timing({ timeLimit: 1 });
    if (!timing.live) return;
    const run = design.simulateTiming({ seed, iterations: 20 });
    assert(timing.verify() && run.verify() && design.timingBounds().verify());
    for (const [name, { periods, latencies }] of Object.entries(run.applications)) {
      const { period, latency } = timing.applications[name];
      for (const [values, { best, worst, bound }] of [[periods, period], [latencies, latency]]) {
        assert(values.length >= 19 && values.every((value) => value.ge(best) && value.le(worst)));
        assert(
          bound
            ? bound.ge(worst)
            : arbitration === "fixed-priority" || design.platform.parts.some(({ name }) => name === "b1"),
        );
      }
    }
  }, 25);
});

Deno.test("widening an interval never narrows a range", () => {
  forAll(kinds, ([seed, arbitration, style]) => {
    const narrow = randomDesign(seed, { arbitration, style, wide: 0.05 });
    const wide = structuredClone(narrow);
    wide.actors[seed % wide.actors.length].time[1] += 2;
    const [before, after] = [narrow, wide].map((design) => built(design).timing({ timeLimit: 1 }));
    if (!after.live) return;
    for (const [name, one] of Object.entries(before.applications)) {
      for (const metric of ["period", "latency"]) {
        const { best, worst } = after.applications[name][metric];
        assert(best.le(one[metric].best) && worst.ge(one[metric].worst));
      }
    }
  }, 25);
});

Deno.test("on any graph, with cycles, tokens and any ends, witnesses replay and the closed forms are safe", () => {
  forAll(fc.tuple(graphs({ shape: "any" }), fc.nat(63)), ([g, bits]) => {
    if (g.kind !== "sdf" && g.kind !== "hsdf") return;
    const tile = {
      schedulerTime: 1,
      pollTime: bits & 1 ? 2 : undefined,
      scheduler: bits & 2 ? "round-robin" : undefined,
    };
    const chip = platform().processors(2, tile).memory("ram").bus("bus", {
      latency: 1,
      arbitration: bits & 4 ? "tdma" : "fcfs",
    });
    let design = g.actors.reduce((m, { name }, a) => m.assign(name, `p${(bits >> a % 6) & 1}`), mapping(g, chip))
      .storeAll("ram");
    for (const [name, actors] of Object.entries(design.applications)) {
      design = design.application(name, { source: actors[bits % actors.length], sink: actors.at(-1) });
    }
    const timing = design.timing({ timeLimit: 0.5 });
    assert(timing.verify());
    for (const { period, latency } of Object.values(timing.applications)) {
      for (const { worstSeen, bound } of [period, latency]) assert(!timing.live || bound.ge(worstSeen ?? 0));
    }
  }, 40);
});
