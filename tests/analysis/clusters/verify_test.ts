import * as verify from "../../../lib/analysis/clusters/verify.ts";
import { mapping, VerificationError } from "../../../mod.ts";
import { assertThrows } from "../../assert.ts";
import { chipOf, pair } from "./cases.ts";

const open = mapping(pair, chipOf([3, 3, 3])).assign("t1", "c0");
const packed = open.packClusters();

function assertRejected(check, model, { data }, changes) {
  check(model, data);
  for (const change of changes) assertThrows(() => check(model, { ...data, ...change }), VerificationError);
}

Deno.test("verify rejects a tampered packing", () => {
  assertRejected(verify.verifyPacking, open.model, packed, [
    { places: { t1: "c0", t2: "c0" }, count: 1 },
    { places: { t1: "c2", t2: "c1" } },
    { places: { t1: "c0" } },
    { places: { t1: "c0", t2: "elsewhere" } },
    { count: 3 },
    { lowerBound: 3 },
    { fits: false },
    { fits: false, misfits: [{ actors: ["t2"], cluster: null, memory: 4, capacity: 3, excess: 1 }] },
  ]);
  assertThrows(() => verify.verifyPacking(open.colocate("t1", "t2").model, packed.data), VerificationError, "share");
});

Deno.test("verify rejects tampered memory, splits, weights and counts", () => {
  const counted = packed.clusterMemory();
  const [cut] = counted.cutBuffers;
  assertRejected(verify.verifyClusterMemory, packed.mapping.model, counted, [
    { clusters: counted.clusters.map((cluster) => ({ ...cluster, memory: 2 })) },
    { total: 4 },
    { fits: false },
    { cutBuffers: [] },
    { cutBuffers: [{ ...cut, consumer: { tokens: 1, capacity: 2 } }] },
  ]);
  const weights = open.memoryGraph();
  assertRejected(verify.verifyMemoryGraph, open.model, weights, [{
    buffers: [{ ...weights.buffers[0], producer: 2 }],
  }]);
  const counts = open.clusterCounts({ memories: [3], methods: ["sort"] });
  assertRejected(verify.verifyClusterCounts, open.model, counts, [{ points: [{ ...counts.points[0], count: 1 }] }]);
});
