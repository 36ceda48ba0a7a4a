import { beatsPerIteration, Shortcuts } from "../../../lib/analysis/simulation/shortcuts.ts";
import { Simulator } from "../../../lib/analysis/simulation/simulator.ts";
import { wholeProgram } from "../../../lib/analysis/simulation/trace.ts";
import { makeExplicit } from "../../../lib/transform/explicit.ts";
import { generate } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { fc, forAll } from "../../random.ts";
import { twoGroups } from "../throughput/examples.ts";

/** Runs `g` with and without shortcuts, and returns how many beats were replayed. */
function compareRuns(g, bytes) {
  const cycles = Object.values(g.consistency().cycles);
  const program = wholeProgram(makeExplicit(g.model).model);
  const [plain, skipping] = [new Simulator(program), new Simulator(program)];
  const shortcuts = new Shortcuts(skipping, cycles, bytes);
  const beats = cycles[0];
  const state = (simulator) => [simulator.fired, simulator.surplus, simulator.ready(0), simulator.save(0)];
  for (let beat = 1; beat <= 400; beat++) {
    const targets = Float64Array.from(
      cycles,
      (count, a) => Math.floor(beat * count / beats) * g.model.actors[a].time.length,
    );
    plain.advance(targets);
    shortcuts.advance(targets);
    if (beat % 37 !== 0) continue;
    shortcuts.settle();
    assertEquals(state(skipping), state(plain));
  }
  return shortcuts.counts.replayed;
}

Deno.test("replayed beats leave the state that simulated ones do, however little may be remembered", () => {
  let replayed = 0;
  const count = fc.integer({ min: 33, max: 900 });
  forAll(
    fc.tuple(count, count, fc.nat(9999), fc.constantFrom("sdf", "csdf", "pcg"), fc.constantFrom(1e4, 1e8)),
    ([left, right, seed, model, bytes]) => {
      replayed += compareRuns(twoGroups(left, right), bytes);
      const concurrency = 1 + seed % 2;
      replayed += compareRuns(
        generate({ actors: 3, model, seed, concurrency, stronglyConnected: true, meanRepetitions: 90 }),
        bytes,
      );
    },
    25,
  );
  assert(replayed > 3000);
});

Deno.test("a beat is what the repetition counts of one group have in common", () => {
  assertEquals(beatsPerIteration([800631, 656086, 984129], 1e9), 328043);
  assertEquals(beatsPerIteration([110739, 174136, 261204, 217670], 1e9), 110739);
});

Deno.test("an iteration of twelve million firings gets its exact period in little memory", () => {
  const result = twoGroups(3_000_017, 2_900_011).throughput({ memoryLimit: 100 });
  assertEquals([result.complete, result.method, result.criticalCycle], [true, "state-space", null]);
  assert(result.verify());
});
