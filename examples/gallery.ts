/** Redraws the README's figures: `deno run --allow-read --allow-write examples/gallery.ts`. */
import { graph, mapping, platform } from "../mod.ts";
import { h263Decoder, satellite } from "./models/mod.ts";

const mixer = graph("mixer", { concurrency: 1 })
  .actor("a", { time: 100 })
  .actor("b", { time: 300 })
  .channel("a", "b", { produce: 20, consume: 50 });

const chip = platform("manycore").clusters(8, { memory: 600 });

const figures = {
  "front": mixer.bufferFront(),
  "schedule": h263Decoder.withCapacities(h263Decoder.bufferFront().points[1].capacities).simulate(),
  "cluster-memory": mapping(satellite, chip).packClusters()
    .clusterMemory(),
};

for (const [name, figure] of Object.entries(figures)) {
  await figure.save(new URL(`../docs/figures/${name}.svg`, import.meta.url));
}
