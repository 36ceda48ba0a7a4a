import { Extension } from "../../../lib/transform/extension.ts";
import { addOrders } from "../../../lib/transform/orders.ts";
import { FileError, graph, LimitError, parse } from "../../../mod.ts";
import { assertEquals, assertFalse, assertThrows } from "../../assert.ts";
import { fixture } from "../../io/support.ts";
import { callsOf, KINDS } from "./calls.ts";

/** Three actors with 2 · 10^12 firings per iteration. */
const HUGE = graph("huge", { concurrency: 1 }).actor("a", { time: 3 }).actor("b", { time: 2 }).actor("c")
  .channel("a", "b", { produce: 999_999_937, consume: 7 })
  .channel("b", "c", { produce: 1000, consume: 999 })
  .channel("b", "a", { produce: 7, consume: 999_999_937, tokens: 2e9 });

const LISTING_FIRINGS = {
  "graph": `toSingleRate toHSDF toDAG slack matrix processorFront processorsNeeded mergeFirings allocateMemory
    bufferMerges memoryFootprints memoryByProcessors sequentialSchedules contiguousBuffers latencyFront periodicTasks`,
  "mapping": `scheduledGraph decisionStates timingBounds timingAutomata complete liveness throughput simulate
    contention bufferFront minimalBuffers optimalSchedule fastestSchedule findMapping compareMappings`,
};

Deno.test("what lists every firing refuses an iteration that is too long", () => {
  for (const [name, methods] of Object.entries(LISTING_FIRINGS)) {
    const [model, calls] = [KINDS[name].make(HUGE), new Map(callsOf(KINDS[name]))];
    for (const method of methods.split(/\s+/)) {
      assertThrows(() => model[method](...calls.get(method)(HUGE, { timeLimit: 0.3 })), LimitError, `${method}()`);
    }
  }
});

Deno.test("a scheduled graph has room for four million channels", () => {
  const extension = new Extension(HUGE.model);
  extension.requireRoom(3_999_997);
  assertThrows(() => extension.requireRoom(3_999_998), LimitError, "at least 4000001 channels");
});

Deno.test("orders that only together have too many channels are refused before any is encoded", () => {
  const extension = new Extension(HUGE.model);
  const parties = [{ actor: 0 }, { actor: 1 }];
  const runs = parties.map((party) => ({ party, count: 1 }));
  const loop = Array.from({ length: 100_000 }, (_, i) => runs[i % 2]);
  const sequences = Array.from({ length: 21 }, (_, p) => ({ resource: `p${p}`, parties, prefix: [], loop }));
  assertThrows(() => addOrders(extension, sequences, false), LimitError, "and the limit is 4000000");
  assertEquals(extension.channels.length, HUGE.channels.length);
});

Deno.test("a parallelism graph gives up on an iteration that is too long", () => {
  assertFalse(HUGE.parallelism({ timeLimit: 0.3 }).complete);
});

Deno.test("every reader refuses endless runs, deep nesting and entities", () => {
  const entity = '<!DOCTYPE sdf3 [<!ENTITY e SYSTEM "other.txt">]><sdf3';
  const cases = [
    ...["mixer.xml", "mapped.xml", "relay.xml"].flatMap((name) => [
      fixture(name).replace(/rate="[^"]*"/, 'rate="999999999*1"'),
      fixture(name).replace(/time="[^"]*"/, 'time="999999999*1"'),
      fixture(name).replace("<sdf3", entity).replace(/rate="[^"]*"/, 'rate="&e;"'),
      fixture(name).replace("</sdf3>", `${"<a>".repeat(100_000)}</sdf3>`),
    ]),
    fixture("version1/mapped-scenarios.json").replace('"b^2"', '"b^999999999"'),
    fixture("version1/mapping.json").replace('"b^2"', `"${"(".repeat(100_000)}b"`),
    fixture("version1/hierarchy.json").replace('"size / 2"', `"${"(".repeat(100_000)}2"`),
    fixture("version1/diagram.json").replace('"wires": [', `"wires": ${"[".repeat(100_000)}`),
  ];
  for (const text of cases) assertThrows(() => parse(text), FileError);
});
