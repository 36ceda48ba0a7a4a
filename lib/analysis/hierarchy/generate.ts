/** Random live hierarchies, made of random live graphs (Deroui 2019, section 4.6.1). */
import * as check from "../../base/check.ts";
import { LimitError } from "../../base/errors.ts";
import { type Budget, budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import { gcd } from "../../math/integer.ts";
import { Random } from "../../math/random.ts";
import { DEEPEST, type HierarchyModel, type Interface } from "../../model/hierarchy.ts";
import { HierarchyDraft } from "../../model/hierarchy_draft.ts";
import { requireIteration } from "../consistency/balance.ts";
import { generateGraph } from "../generation/generate.ts";
import { toRecipe } from "../generation/options.ts";

/** The options of `generateHierarchy()`. */
export interface GenerateHierarchyOptions extends BudgetOptions {
  /** The number of levels. Default 3. */
  readonly levels?: number;
  /** The actors of each graph, its subgraphs included. Default 5. */
  readonly actors?: number;
  /** The subgraphs of each graph above the last level. Default 1. */
  readonly subgraphs?: number;
  /** The mean number of firings per actor in one iteration of its own graph. Default 3. */
  readonly meanRepetitions?: number;
  /** The same options and seed give the same hierarchy. Default 1. */
  readonly seed?: number;
  /** The top graph's name. Default: made from the size and the seed. */
  readonly name?: string;
}

/** The checks of {@link GenerateHierarchyOptions}. */
export const generateHierarchyChecks = {
  levels: check.whole(1, DEEPEST),
  actors: check.whole(1, 1e5),
  subgraphs: check.positive,
  meanRepetitions: check.between(1, 1e6),
  seed: check.whole(-Number.MAX_SAFE_INTEGER),
  name: check.name,
  ...budgetChecks,
};

const MOST_ACTORS = 200_000;

/** Each graph is strongly connected. Its interfaces get rates that leave its repetition vector as it is. */
export function randomHierarchy(options: GenerateHierarchyOptions, budget: Budget): HierarchyModel {
  const { levels = 3, actors = 5, subgraphs = 1, meanRepetitions = 3, seed = 1 } = options;
  check.whole(1, actors)(subgraphs, "generateHierarchy(): subgraphs");
  if (actors * (subgraphs === 1 ? levels : (subgraphs ** levels - 1) / (subgraphs - 1)) > MOST_ACTORS) {
    throw new LimitError(
      `generateHierarchy() would make over ${MOST_ACTORS} actors. Lower levels, subgraphs or actors.`,
    );
  }
  const random = new Random(seed);
  let graphs = 0;
  const draw = (name: string, interfaces: readonly Interface[], depth: number): HierarchyModel => {
    const shape = { actors, meanRepetitions, stronglyConnected: true, degree: [1, 2], concurrency: Infinity };
    const graph = generateGraph(toRecipe({ ...shape, seed: random.int(0, 2 ** 32) }), budget);
    const { firings } = requireIteration(graph, "generateHierarchy()");
    const names = graph.actors.map((actor) => actor.name);
    const channels = [
      ...graph.channels.map(({ from, to, produce: [produce], consume: [consume], tokens }) => (
        { from: names[from], to: names[to], produce, consume, tokens }
      )),
      ...interfaces.map(({ name, direction, rate }) => {
        const a = random.int(0, actors - 1);
        const own = Number(rate) / gcd(Number(rate), Number(firings[a]));
        return direction === "input"
          ? { from: name, to: names[a], produce: rate, consume: own, tokens: 0 }
          : { from: names[a], to: name, produce: own, consume: rate, tokens: 0 };
      }),
    ];
    const nested = new Set(depth < levels ? random.shuffled(names).slice(0, subgraphs) : []);
    const draft = new HierarchyDraft({ name });
    for (const port of interfaces) draft.addInterface(port);
    graph.actors.forEach(({ name, time }) => {
      if (!nested.has(name)) return draft.addActor(name, { time: time[0] as number });
      const ports = channels.flatMap(({ from, to, produce, consume }, c): Interface[] => [
        ...to === name ? [{ name: `in${c}`, direction: "input", rate: consume } as const] : [],
        ...from === name ? [{ name: `out${c}`, direction: "output", rate: produce } as const] : [],
      ]);
      draft.addActor(name, { subgraph: draw(`sub${++graphs}`, ports, depth + 1) });
    });
    channels.forEach(({ from, to, ...rates }, c) => {
      const ports = {
        ...nested.has(from) && { fromPort: { name: `out${c}` } },
        ...nested.has(to) && { toPort: { name: `in${c}` } },
      };
      draft.addChannel(from, to, { ...rates, ...ports });
    });
    return draft.freeze();
  };
  return draw(options.name ?? `ibsdf-${levels}x${actors}-seed-${seed}`, [], 1);
}
