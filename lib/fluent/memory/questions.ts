/** The memory questions that graphs and mappings share, once their options are checked. */
import type { AllocatorSettings } from "../../analysis/memory/allocate.ts";
import type { CliqueMethod } from "../../analysis/memory/choices.ts";
import type { MemorySettings } from "../../analysis/memory/problem.ts";
import { type BudgetOptions, withBudget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import { memoryEngine as engine } from "../engines.ts";
import { MemoryAllocation } from "./allocation.ts";
import { MemoryBounds, MemoryFootprints } from "./results.ts";

type Settings = MemorySettings & BudgetOptions;

/** Answers `memoryBounds()`. */
export function askBounds(model: GraphModel, settings: Settings & { method?: CliqueMethod }): MemoryBounds {
  const { scheduler, merge, scripts, forks, alignment, cacheLine, method = "auto" } = settings;
  const where = "memoryBounds()";
  const plain = !(scheduler || merge || scripts || forks || alignment || cacheLine) &&
    engine.stageOf(settings) === "pre-scheduling";
  const coarse = plain && engine.isTooLong(model, where);
  const { problem, data } = withBudget(`Memory bounds of ${model.name}`, settings, (budget) => {
    if (coarse) return { data: engine.coarseBounds(model, where, budget) };
    const problem = engine.memoryProblem(model, settings, where, budget);
    return {
      problem,
      data: problem ? engine.memoryBounds(problem, method, budget) : engine.noBounds(engine.stageOf(settings)),
    };
  });
  const graph = problem?.exclusions ?? (() => new engine.Exclusions(0));
  const verify = () =>
    problem
      ? engine.verifyBounds(problem, data)
      : data.lower === null
      ? engine.verifyDeadlock(model, scheduler !== undefined)
      : engine.verifyCoarseBounds(model, engine.requireIteration(model, where).firings, data);
  return new MemoryBounds({
    data,
    present: () => engine.presentBounds(model.name, data, graph, scheduler !== undefined),
    verify,
  }, graph);
}

/** Answers `allocateMemory()`. */
export function askAllocation(model: GraphModel, settings: Settings & AllocatorSettings): MemoryAllocation {
  const task = `Memory allocation of ${model.name}`;
  const data = withBudget(task, settings, (budget) => engine.allocate(model, settings, "allocateMemory()", budget));
  return new MemoryAllocation({
    data,
    present: () => engine.presentAllocation(model, data, settings.scheduler !== undefined),
    verify: () =>
      data.layout ? engine.verifyAllocation(data) : engine.verifyDeadlock(model, settings.scheduler !== undefined),
  });
}

/** Answers `memoryFootprints()`. */
export function askFootprints(model: GraphModel, settings: Settings): MemoryFootprints {
  const task = `Memory footprints of ${model.name}`;
  const { data, evidence } = withBudget(
    task,
    settings,
    (budget) => engine.footprints(model, settings, "memoryFootprints()", budget),
  );
  return new MemoryFootprints({
    data,
    present: () => engine.presentFootprints(model.name, data, settings.scheduler !== undefined),
    verify: () => engine.verifyFootprints(model, data.footprints, evidence, settings.scheduler !== undefined),
  });
}
