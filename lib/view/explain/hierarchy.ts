/** The derivations of a hierarchy's consistency and liveness, level by level. */
import type { HierarchyConsistencyData, LevelInfo } from "../../analysis/hierarchy/consistency.ts";
import { type HierarchyLivenessData, livenessGraph } from "../../analysis/hierarchy/live.ts";
import type { Resolved } from "../../analysis/hierarchy/resolve.ts";
import type { LivenessData } from "../../analysis/liveness/liveness.ts";
import { conflictStep, countsLine } from "./consistency.ts";
import { type Derivation, type Line, named, say, type Step, table } from "./document.ts";
import { explainLiveness } from "./liveness.ts";

function levelName({ path, graph }: Pick<LevelInfo, "path" | "graph">): Line {
  return path === "" ? say`${named(graph)} (top)` : say`${named(graph)} at ${named(path)}`;
}

function interfaceSteps(levels: readonly LevelInfo[]): Step[] {
  const uses = levels.flatMap((level) => level.interfaces.map((use) => ({ level, ...use })));
  if (uses.length === 0) return [];
  return [{
    title: "Check the interfaces",
    blocks: [
      say`A subgraph iterates until each interface is served. An input repeats its tokens if more are read, and an output
        keeps the last ones. So the parent sees only the rate.`,
      ...table(["Graph", "Interface", "Channel", "Rate", "Moved inside"], uses, (use) => {
        return [
          levelName(use.level),
          say`${use.direction} ${named(use.name)}`,
          named(use.channel),
          use.rate,
          use.moved,
        ];
      }),
    ],
  }];
}

/** The repetitions of each level and what passes its interfaces, or the cycle whose rates conflict. */
export function explainHierarchyConsistency(name: string, data: HierarchyConsistencyData): Derivation {
  const { levels, conflict, repetitionSum } = data;
  const title = say`Consistency of ${named(name)}`;
  const balanced: Step = {
    title: "Balance each graph on its own",
    blocks: [
      say`In its parent, a subgraph is an actor whose rates are those of its interfaces.`,
      ...table(["Graph", "Firings per iteration of that graph"], levels, (level) => {
        return [levelName(level), level.repetitions ? countsLine(level.repetitions) : "the rates conflict"];
      }),
    ],
  };
  if (conflict) {
    const where = levelName(levels.find(({ repetitions }) => !repetitions)!);
    const conclusion = say`${named(name)} is inconsistent, since the rates conflict in ${where}.`;
    return { title, steps: [balanced, conflictStep(conflict)], conclusion };
  }
  return {
    title,
    steps: [balanced, ...interfaceSteps(levels)],
    conclusion: say`${
      named(name)
    } is consistent. Multiplied along the levels, an iteration has ${repetitionSum!} firings.`,
  };
}

/** The verdict on each level, and the derivation for the one at fault, or else for the top graph. */
export function explainHierarchyLiveness(
  name: string,
  { levels, top }: Resolved,
  data: HierarchyLivenessData,
  answers: readonly (LivenessData | null)[],
): Derivation {
  const title = say`Liveness of ${named(name)}`;
  const at = data.path === null ? levels.indexOf(top) : data.levels.findIndex(({ path }) => path === data.path);
  const overview: Step = {
    title: "Take each graph on its own",
    blocks: [
      say`A subgraph is one atomic actor of its parent, so the hierarchy is live exactly if each of its graphs is.`,
      ...table(["Graph", "Verdict"], data.levels, (level) => [levelName(level), level.status]),
      say`The next steps are about ${levelName(data.levels[at])}.`,
    ],
  };
  if (data.conflict) {
    const conclusion = say`${named(name)} is inconsistent, so it cannot run for ever in bounded memory.`;
    return { title, steps: [overview, conflictStep(data.conflict)], conclusion };
  }
  const { steps, conclusion } = explainLiveness(livenessGraph(levels[at]), answers[at]!);
  return { title, steps: [overview, ...steps], conclusion };
}
