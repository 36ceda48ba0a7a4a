/** How the time and memory of `throughput()` grow on generated graphs of 1,000 to 100,000 actors. */
import { generate, load } from "../../mod.ts";
import * as bench from "./harness.ts";

/** Generating takes more memory than analysing, so it gets a process of its own. */
export async function write({ path, ...options }) {
  await generate({ ...options, seed: 1, stronglyConnected: true }).save(path);
}

export function measure({ path }) {
  const g = load(path);
  const loadedMegabytes = bench.peakMegabytes();
  const { value, seconds } = bench.timed(() => g.throughput());
  const peakMegabytes = bench.peakMegabytes();
  return {
    channels: g.model.channels.length,
    firings: Number(g.consistency().repetitionSum),
    period: String(value.period),
    seconds,
    loadedMegabytes,
    peakMegabytes,
    complete: value.complete,
    verified: value.verify(),
  };
}

if (import.meta.main) {
  const path = Deno.makeTempFileSync({ suffix: ".json" });
  const rows = [];
  try {
    for (const model of ["sdf", "csdf"]) {
      for (const actors of [1000, 10_000, 100_000].filter((count) => bench.selected(`${model} ${count}`))) {
        bench.isolated(import.meta.url, "write", { path, model, actors });
        const run = bench.isolated(import.meta.url, "measure", { path });
        bench.expect(run.complete && run.verified, `${model} with ${actors} actors has no verified period`);
        rows.push({
          model,
          actors,
          channels: run.channels,
          firings: run.firings,
          period: run.period,
          "first run s": bench.rounded(run.seconds),
          "MB after loading": run.loadedMegabytes,
          "peak MB": run.peakMegabytes,
        });
      }
    }
  } finally {
    Deno.removeSync(path);
  }
  bench.printTable(rows);
}
