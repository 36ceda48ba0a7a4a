/** Seeded property tests, and the random graphs that they share. `SLUICE_RUNS=20` runs twenty times as many cases. */
import fc from "npm:fast-check@4.11.1";
import { graph } from "../mod.ts";

export { fc };

const FACTOR = Number(Deno.env.get("SLUICE_RUNS") ?? 1);
const SEED = Number(Deno.env.get("SLUICE_SEED") ?? 2006);

/** Runs `test` on `runs` seeded values of `arbitrary`, and shrinks a failure. */
export function forAll(arbitrary, test, runs = 200) {
  fc.assert(fc.property(arbitrary, (value) => void test(value)), { seed: SEED, numRuns: runs * FACTOR });
}

const gcd = (a, b) => b === 0 ? a : gcd(b, a % b);

/** Splits `total` over as many phases as `cuts` has entries, plus one. */
function split(total, cuts) {
  const marks = [0, ...cuts.map((cut) => cut % (total + 1)).sort((a, b) => a - b), total];
  return marks.slice(1).map((mark, i) => mark - marks[i]);
}

/**
 * Consistent graphs, of which some deadlock. Actors are a0, a1, ...; channels are c0, c1, ...
 *
 * `shape` is "any", "connected", "strong" or "acyclic". `concurrency` lists the limits to draw from.
 */
export function graphs(
  {
    maxActors = 5,
    maxExtraChannels = 4,
    maxPhases = 1,
    maxCycles = 4,
    minTime = 0,
    maxTime = 6,
    shape = "connected",
    concurrency = [1, 1, 2, Infinity],
  } = {},
) {
  const perPhase = (value) => fc.array(value, { minLength: maxPhases, maxLength: maxPhases });
  const actor = fc.record({
    cycles: fc.integer({ min: 1, max: maxCycles }),
    phases: fc.integer({ min: 1, max: maxPhases }),
    time: perPhase(fc.integer({ min: minTime, max: maxTime })),
    limit: fc.constantFrom(...concurrency),
  });
  const channel = fc.record({
    from: fc.nat(999),
    to: fc.nat(999),
    scale: fc.integer({ min: 1, max: maxPhases + 1 }),
    fill: fc.nat(8),
    produceCuts: perPhase(fc.nat(999)),
    consumeCuts: perPhase(fc.nat(999)),
  });
  return fc.tuple(
    fc.array(actor, { minLength: 1, maxLength: maxActors, size: "max" }),
    fc.array(channel, { minLength: maxActors, maxLength: maxActors + maxExtraChannels, size: "max" }),
  ).map(([actors, drawn]) => {
    const n = actors.length;
    const backbone = drawn.slice(0, { any: 0, connected: n - 1, acyclic: n - 1, strong: n }[shape])
      .map((c, i) => ({ ...c, from: shape === "strong" ? i : c.from % (i + 1), to: (i + 1) % n }));
    const extra = drawn.slice(maxActors).map((c) => ({ ...c, from: c.from % n, to: c.to % n }))
      .filter((c) => shape !== "acyclic" || c.from < c.to);
    return graph("random")
      .addActors(actors.map((a, i) => ({ name: `a${i}`, time: a.time.slice(0, a.phases), concurrency: a.limit })))
      .addChannels([...backbone, ...extra].map((c, i) => {
        const [source, target] = [actors[c.from], actors[c.to]];
        const volume = c.scale * source.cycles * target.cycles / gcd(source.cycles, target.cycles);
        // Channels that close a cycle get up to two iterations of tokens, and the others mostly none.
        const share = c.from >= c.to ? c.fill / 4 : Math.max(0, c.fill - 5) / 4;
        return {
          name: `c${i}`,
          from: `a${c.from}`,
          to: `a${c.to}`,
          produce: split(volume / source.cycles, c.produceCuts.slice(0, source.phases - 1)),
          consume: split(volume / target.cycles, c.consumeCuts.slice(0, target.phases - 1)),
          tokens: Math.round(volume * share),
        };
      }));
  });
}
