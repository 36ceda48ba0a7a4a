/** How a generated program shows itself. */
import { listOf, plural, show } from "../../base/text.ts";
import type { ProgramPlan } from "../../io/source/program_plan.ts";
import { sum } from "../../math/integer.ts";
import type { Presentation } from "../presentation.ts";

/** The bytes that one iteration copies or exchanges. */
export function copiedBytes({ steps }: ProgramPlan): number {
  return sum(steps.map((step) => step.op === "copy" || step.op === "swap" ? step.size : 0));
}

function stagingWarnings({ staged, bytes, allocated }: ProgramPlan): string[] {
  if (staged.size === 0) return [];
  const causes = [...staged].map((cause) =>
    cause === "scattered"
      ? "Some ports lie in pieces and are gathered; pieces: true hands the actors those pieces instead."
      : "Some ports are misaligned for their type; allocating with alignment: 8 avoids that."
  );
  return [`The arena has ${plural(bytes - allocated, "byte")} more than the allocation. ${causes.join(" ")}`];
}

/** Why the arena is larger than the allocation, and which actors may keep no state of their own. */
export function programWarnings(plan: ProgramPlan): string[] {
  const unordered = `The schedule takes the firings of ${listOf([...plan.outOfTurn].map(show))} out of turn. ` +
    "Give an actor concurrency: 1 if its code keeps state, reads a file or prints.";
  return [...stagingWarnings(plan), ...plan.outOfTurn.size > 0 ? [unordered] : []];
}

/** The size of the program, above the actors that the user writes. */
export function presentProgram(plan: ProgramPlan): Presentation {
  const { model, signatures, steps, bytes, types } = plan;
  const calls = Map.groupBy(steps, (step) => step.op === "call" ? step.signature : undefined);
  const count = steps.length - (calls.get(undefined)?.length ?? 0);
  return {
    finding: `The program of ${model.name} has an arena of ${plural(bytes, "byte")}; an iteration makes ` +
      `${plural(count, "call")} and copies ${plural(copiedBytes(plan), "byte")}.`,
    notes: programWarnings(plan).map((warning) => `Warning: ${warning}`),
    rows: () =>
      signatures.map((signature) => {
        const side = (wanted: string) =>
          signature.parameters.filter(({ side }) => side === wanted).map(({ name, channel }) =>
            `${name}: ${types[channel]}`
          );
        const [inputs, outputs] = [side("input").join(", "), side("output").join(", ")];
        return { actor: signature.name, calls: calls.get(signature)?.length ?? 0, inputs, outputs };
      }),
  };
}
