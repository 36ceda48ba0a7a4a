/** The memory questions that graphs and mappings share, once their options are checked. */
import { requireIteration } from "../../analysis/consistency/balance.ts";
import { allocate, type AllocatorSettings } from "../../analysis/memory/allocate.ts";
import { type CliqueMethod, coarseBounds, memoryBounds, noBounds } from "../../analysis/memory/bounds.ts";
import { isTooLong } from "../../analysis/memory/buffer_dag.ts";
import { Exclusions } from "../../analysis/memory/exclusion.ts";
import { footprints } from "../../analysis/memory/footprints.ts";
import { memoryProblem, type MemorySettings, stageOf } from "../../analysis/memory/problem.ts";
import * as verifiers from "../../analysis/memory/verify_bounds.ts";
import { type BudgetOptions, withBudget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import { presentAllocation, presentBounds } from "../../view/present/memory.ts";
import { presentFootprints } from "../../view/present/memory_footprints.ts";
import { MemoryAllocation } from "./allocation.ts";
import { MemoryBounds, MemoryFootprints } from "./results.ts";

type Settings = MemorySettings & BudgetOptions;

/** Answers `memoryBounds()`. */
export function askBounds(model: GraphModel, settings: Settings & { method?: CliqueMethod }): MemoryBounds {
  const { scheduler, merge, scripts, forks, alignment, cacheLine, method = "auto" } = settings;
  const where = "memoryBounds()";
  const plain = !(scheduler || merge || scripts || forks || alignment || cacheLine) && stageOf(settings) === "pre-scheduling";
  const coarse = plain && isTooLong(model, where);
  const { problem, data } = withBudget(`Memory bounds of ${model.name}`, settings, (budget) => {
    if (coarse) return { data: coarseBounds(model, where, budget) };
    const problem = memoryProblem(model, settings, where, budget);
    return { problem, data: problem ? memoryBounds(problem, method, budget) : noBounds(stageOf(settings)) };
  });
  const graph = problem?.exclusions ?? (() => new Exclusions(0));
  const verify = () =>
    problem
      ? verifiers.verifyBounds(problem, data)
      : data.lower === null
      ? verifiers.verifyDeadlock(model, scheduler !== undefined)
      : verifiers.verifyCoarseBounds(model, requireIteration(model, where).firings, data);
  return new MemoryBounds({ data, present: () => presentBounds(model.name, data, graph, scheduler !== undefined), verify }, graph);
}

/** Answers `allocateMemory()`. */
export function askAllocation(model: GraphModel, settings: Settings & AllocatorSettings): MemoryAllocation {
  const task = `Memory allocation of ${model.name}`;
  const data = withBudget(task, settings, (budget) => allocate(model, settings, "allocateMemory()", budget));
  return new MemoryAllocation({
    data,
    present: () => presentAllocation(model.name, data, settings.scheduler !== undefined),
    verify: () =>
      data.layout
        ? verifiers.verifyAllocation(data)
        : verifiers.verifyDeadlock(model, settings.scheduler !== undefined),
  });
}

/** Answers `memoryFootprints()`. */
export function askFootprints(model: GraphModel, settings: Settings): MemoryFootprints {
  const task = `Memory footprints of ${model.name}`;
  const { data, evidence } = withBudget(
    task,
    settings,
    (budget) => footprints(model, settings, "memoryFootprints()", budget),
  );
  return new MemoryFootprints({
    data,
    present: () => presentFootprints(model.name, data, settings.scheduler !== undefined),
    verify: () => verifiers.verifyFootprints(model, data.footprints, evidence, settings.scheduler !== undefined),
  });
}
