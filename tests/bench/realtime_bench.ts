/**
 * Exact timing on a shared bus. Targets: each JPEG and Sobel scenario in 2 s; with fixed times, 320 actors on 2 tiles and
 * 96 on 4 in 60 s and 2 GB. As in the thesis, those are copies of the JPEG encoder; its mappings are not published.
 * The random pipelines are our own, and harder. A row of "width" that does not finish shows the worst seen.
 */
import { jpegEncoder } from "../../examples/models/jpeg_sobel.ts";
import { Random } from "../../lib/math/random.ts";
import { graph, mapping, platform } from "../../mod.ts";
import { ARBITERS, scenario, SCENARIOS } from "../analysis/realtime/designs.ts";
import { expect, isolated, printTable, rounded, selected, timed } from "./harness.ts";

/**
 * Chains of 8 actors with random times and rates, polling over one FCFS bus. Each chain is a pipeline across all tiles.
 * Each time may be up to `width` shorter.
 */
function chains({ actors, tiles, width = 0 }) {
  const random = new Random(1);
  const orders = Array.from({ length: tiles }, (): string[] => []);
  const applications = Array.from({ length: actors / 8 }, (_, i) => {
    let g = graph(`g${i}`);
    for (let a = 0; a < 8; a++) {
      const [name, time, rate] = [`a${i}_${a}`, random.int(200, 2000), random.int(1, 32)];
      g = g.actor(name, { time, bestTime: time - width });
      if (a > 0) g = g.channel(`a${i}_${a - 1}`, name, { produce: rate, consume: rate, capacity: rate });
      orders[Math.floor(a * tiles / 8)].push(name);
    }
    return g;
  });
  const chip = platform().processors(tiles, { pollTime: 500 }).memory("ram").bus("bus", { bandwidth: 1, checkTime: 1 });
  return orders.reduce((m, order, p) => m.order(`p${p}`, order), mapping(applications, chip)).storeAll("ram");
}

/** Copies of the JPEG encoder, dealt out whole, with every channel in shared memory. */
function encoders({ actors, tiles }) {
  const copies = Array.from({ length: actors / 4 }, (_, i) => jpegEncoder.withName(`j${i}`));
  const chip = platform().processors(tiles, { pollTime: 500 }).memory("ram").bus("bus", {
    width: 4,
    bandwidth: 4,
    checkTime: 1,
  });
  const orders = Map.groupBy(copies.keys(), (i) => `p${i % tiles}`);
  const order = (own) => own.map((i) => `j${i}.getMB j${i}.CC^6 j${i}.DCT^6 j${i}.VLC^6`).join(" ");
  return [...orders].reduce((m, [p, own]) => m.order(p, order(own)), mapping(copies, chip)).storeAll("ram");
}

/** One search in a fresh process, checked by its witnesses and by a simulation. */
export function measure({ name, bus, jpeg, timeLimit, ...shape }) {
  const design = name ? scenario(name, bus) : jpeg ? encoders(shape) : chains(shape);
  const { value: timing, seconds, cpuSeconds } = timed(() => design.timing({ timeLimit }));
  const peakMegabytes = Math.round(Deno.memoryUsage().rss / 1e6);
  const within = Object.entries(design.simulateTiming({ iterations: 5 }).applications).every(
    ([application, { periods }]) => {
      const { best, worst, bound } = timing.applications[application].period;
      return periods.every((period) => !best?.gt(period) && !(worst ?? bound)?.lt(period));
    },
  );
  const { worst, worstSeen } = Object.values(timing.applications)[0].period;
  const sound = within && timing.live !== false && timing.witness().verify();
  return {
    ...timing.search,
    seconds,
    cpuSeconds,
    peakMegabytes,
    sound,
    complete: timing.complete,
    worst: String(worst ?? `${worstSeen} seen`),
  };
}

type Case = [label: string, settings: Record<string, unknown>];

function table(title: string, cases: Case[], timeLimit: number, mustFinish: boolean) {
  const rows = cases.filter(([label]) => selected(`${title} ${label}`)).map(([label, settings]) => {
    const run = isolated(import.meta.url, "measure", { ...settings, timeLimit });
    expect(run.sound && (run.complete || !mustFinish), `${title} ${label}`);
    return {
      [title]: label,
      "worst period": run.worst,
      seconds: rounded(run.seconds),
      "CPU seconds": rounded(run.cpuSeconds),
      states: run.states,
      events: run.events,
      "states/CPU s": Math.round(run.states / run.cpuSeconds),
      "events/CPU s": Math.round(run.events / run.cpuSeconds),
      "bytes/state": Math.round(run.bytes / run.states),
      "process MB": run.peakMegabytes,
    };
  });
  if (rows.length > 0) printTable(rows);
}

if (import.meta.main) {
  const sized = (shapes: number[][], settings = {}) =>
    shapes.map(([actors, tiles]): Case => [`${actors} actors on ${tiles}`, { actors, tiles, ...settings }]);
  table("scenario", Object.keys(SCENARIOS).map((name) => [name, { name }]), 30, true);
  table(
    "with checks",
    [...Object.keys(SCENARIOS).map((name) => [name, "fcfs"]), ...ARBITERS.slice(1).map((other) => ["S4", other])]
      .map(([name, arbitration]) => [`${name} ${arbitration}`, { name, bus: { arbitration, checkTime: 1 } }]),
    30,
    true,
  );
  table("single beats", [["S2", { name: "S2", bus: { transfer: "single-beat" } }]], 60, true);
  table("encoders", sized([[320, 2], [196, 3], [96, 4]], { jpeg: true }), 60, true);
  table("tiles", sized([2, 3, 4, 5, 6].map((tiles) => [4 * tiles, tiles]), { jpeg: true }), 60, true);
  table("pipelines", sized([[320, 2], [96, 4]]), 60, true);
  table(
    "width",
    [0, 1, 5, 20, 100].map((width) => [`32 actors on 2, width ${width}`, { actors: 32, tiles: 2, width }]),
    5,
    false,
  );
}
