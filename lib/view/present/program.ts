/** How a generated program shows itself. */
import { plural } from "../../base/text.ts";
import type { ProgramPlan } from "../../io/source/program_plan.ts";
import { sum } from "../../math/integer.ts";
import type { Presentation } from "../presentation.ts";

/** The bytes that one iteration copies or exchanges. */
export function copiedBytes({ steps }: ProgramPlan): number {
  return sum(steps.map((step) => step.op === "copy" || step.op === "swap" ? step.size : 0));
}

/** Why the arena is larger than the allocation, if it is. */
export function programWarnings({ staged, bytes, allocated }: ProgramPlan): string[] {
  if (staged.size === 0) return [];
  const causes = [...staged].map((cause) =>
    cause === "scattered" ? "lie in pieces (allocate with forks: true)" : "are misaligned (allocate with alignment: 8)"
  );
  return [`Some ports ${causes.join(" or ")}, and pass through ${plural(bytes - allocated, "extra byte")}.`];
}

/** The size of the program, above the actors that the user writes. */
export function presentProgram(plan: ProgramPlan): Presentation {
  const { model, signatures, steps, bytes, types } = plan;
  const calls = Map.groupBy(steps, (step) => step.op === "call" ? step.actor : -1);
  const count = steps.length - (calls.get(-1)?.length ?? 0);
  return {
    finding: `The program of ${model.name} has an arena of ${plural(bytes, "byte")}; an iteration makes ` +
      `${plural(count, "call")} and copies ${plural(copiedBytes(plan), "byte")}.`,
    notes: programWarnings(plan).map((warning) => `Warning: ${warning}`),
    rows: () =>
      [...signatures].map(([a, parameters]) => {
        const side = (wanted: string) =>
          parameters.filter(({ side }) => side === wanted).map(({ name, channel }) => `${name}: ${types[channel]}`);
        const [inputs, outputs] = [side("input").join(", "), side("output").join(", ")];
        return { actor: model.actors[a].name, calls: calls.get(a)?.length ?? 0, inputs, outputs };
      }),
  };
}
