import { load } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { expectedRecords, sharedGraph, sharedTest } from "../../shared.ts";

sharedTest("every reference graph gets its deadlock verdict", () => {
  for (const { file, consistent, deadlock } of expectedRecords("sdf", "csdf")) {
    const result = load(sharedGraph(file)).liveness();
    // The records leave the two largest generated graphs open; the paper has them live.
    assertEquals(result.status, !consistent ? "inconsistent" : deadlock ? "deadlock" : "live", file);
    if (!file.includes("H264")) assert(result.verify());
  }
});

sharedTest("live capacities are never below the first point of a reference front", () => {
  for (const { file, front } of expectedRecords("sdf", "csdf").filter(({ front }) => front?.length)) {
    const { size, lowerBound } = load(sharedGraph(file)).liveCapacities();
    assert(lowerBound <= front[0].size && front[0].size <= size, file);
  }
});
