import { compile } from "../../../lib/analysis/realtime/compile.ts";
import { timing } from "../../../lib/analysis/realtime/timing.ts";
import { verifyTiming } from "../../../lib/analysis/realtime/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { assert, assertEquals } from "../../assert.ts";
import { ARBITERS, built, ends, randomDesign, STYLES } from "./designs.ts";

/** The answer by paths through the state graph, after checking it against zones that carry their measurements along. */
function byBothEngines(design) {
  const system = compile(built(design).model, "test");
  const [paths, zones] = [true, false].map((fixed) => timing({ ...system, fixed }, {}, Budget.unlimited(), "test"));
  const claims = ({ live, deadlock, attempts, applications }) => [
    live,
    !deadlock && attempts,
    Object.values(applications).map(({ period, latency, starves }) => [ends(period), ends(latency), starves]),
  ];
  verifyTiming(system, paths);
  if (!paths.deadlock || !zones.deadlock) assertEquals(claims(paths), claims(zones));
  return paths;
}

Deno.test("longest paths agree with zones on long firings and deep pipelines", () => {
  const overlapping = [0, 1, 2, 5, 6, 8, 9, 10, 11].map((seed) => {
    const design = randomDesign(seed, { arbitration: ARBITERS[seed % 4], style: STYLES[seed % 3], wide: 0 });
    design.actors.at(-1).time = [40, 40];
    for (const channel of design.channels) channel.capacity += 2;
    return Object.values(byBothEngines(design).applications).some(({ overlaps }) => overlaps);
  });
  assert(overlapping.includes(true));
});

Deno.test("cycles of the state graph are the starvations that zones find", () => {
  const designs = Array.from(
    { length: 30 },
    (_, seed) => randomDesign(seed, { arbitration: "fixed-priority", style: "burst", wide: 0 }),
  ).filter(({ tiles }) => tiles.length === 3);
  const starving = designs.map((design) => {
    Object.assign(design.buses[0], { arbitrationTime: [1, 1], checkTime: [2, 2] });
    for (const tile of design.tiles) tile.pollTime = [1, 1];
    return Object.values(byBothEngines(design).applications).some(({ starves }) => starves);
  });
  assert(starving.includes(true));
});
