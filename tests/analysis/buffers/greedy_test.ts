import { Explorer } from "../../../lib/analysis/buffers/explorer.ts";
import { seed } from "../../../lib/analysis/buffers/greedy.ts";
import { capacitiesAt, sizingProblem } from "../../../lib/analysis/buffers/problem.ts";
import { requireIteration } from "../../../lib/analysis/consistency/balance.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { graph } from "../../../mod.ts";
import { assertEquals } from "../../assert.ts";

Deno.test("a chain whose iteration is far too long to expand still gets buffers for its best period", () => {
  let g = graph("coprime", { concurrency: 1 }).actor("a0");
  for (let i = 1; i < 12; i++) g = g.actor(`a${i}`).channel(`a${i - 1}`, `a${i}`, { produce: 1009, consume: 1013 });
  const problem = sizingProblem(g.model, {}, "");
  const explorer = new Explorer(problem, requireIteration(problem.model, ""));
  const best = g.throughput().period;
  seed(explorer, best, best, Budget.unlimited());
  const [{ levels, period }] = explorer.trials;
  assertEquals([period, g.withCapacities(capacitiesAt(problem, levels)).periodicSchedule().period], [best, best]);
});
