import * as examples from "../../examples/models/mod.ts";
import { load } from "../../mod.ts";
import { assertEquals } from "../assert.ts";
import { expectedRecords, sharedGraph, sharedTest } from "../shared.ts";

const FILES = {
  h263Decoder: "h263decoder",
  h263Encoder: "h263encoder",
  sampleRateConverter: "samplerate",
  modem: "modem",
  satellite: "satellite",
  mp3Decoder: "mp3decoder_granule_parallelism",
  mp3DecoderBlocks: "mp3decoder_block_parallelism",
  mp3Playback: "mp3playback",
};

/** All that an analysis reads, whatever the order, with bare self-loops as concurrency limits. */
function facts(g, unitsPerByte = 1) {
  const isLimit = (c) => c.from === c.to && c.tokenSize === 1 && `${c.produce}:${c.consume}` === "1:1";
  const actors = g.actors.map((a) => [a.name, {
    time: String(a.time),
    memory: a.memory && a.memory / unitsPerByte,
    times: "arm" in a.times ? JSON.stringify(a.times) : undefined,
    concurrency: g.channels.find((c) => isLimit(c) && c.from === a.name)?.tokens ?? a.concurrency,
  }]);
  const channels = g.channels.filter((c) => !isLimit(c))
    .map((
      c,
    ) => [c.name, [c.from, c.to, c.produce, c.consume, c.tokens, c.tokenSize > 1 ? c.tokenSize / unitsPerByte : 1]]);
  return { actors: new Map(actors), channels: new Map(channels) };
}

Deno.test("the example models have their published numbers of firings", () => {
  const sums = Object.keys(FILES).map((name) => examples[name].consistency().repetitionSum);
  assertEquals(sums, [1190, 201, 612, 48, 4515, 27, 911, 10601]);
  assertEquals(Object.keys(examples).sort(), Object.keys(FILES).sort());
});

for (const [name, file] of Object.entries(FILES)) {
  sharedTest(`${name} is the graph of ${file}.xml`, () => {
    assertEquals(facts(examples[name]), facts(load(sharedGraph(`sdf/${file}.xml`)), 8));
  });
}

sharedTest("the example models have the recorded periods and fronts of the files", () => {
  const curve = (points) => points.map(({ size, period }) => [size, String(period)]);
  for (const [name, file] of Object.entries(FILES)) {
    const { period, front } = expectedRecords("sdf").find((record) => record.file === `sdf/${file}.xml`);
    assertEquals(String(examples[name].throughput().period), period, name);
    // The longest fronts are left to the tests of the search itself.
    if (front?.length < 100) assertEquals(curve(examples[name].bufferFront().points), curve(front), name);
  }
});
