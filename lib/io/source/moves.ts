/** The copies that forks, joins, broadcasts and round buffers come to. */
import { sum } from "../../math/integer.ts";
import type { ActorKind } from "../../model/graph.ts";

/** `size` units from one piece of the input to one piece of the output. `from` and `to` count within the pieces. */
export interface Move {
  readonly input: number;
  readonly from: number;
  readonly output: number;
  readonly to: number;
  readonly size: number;
}

/**
 * Fills pieces of the sizes `outputs` from those of the sizes `inputs`, which start again when they run out. A round
 * buffer starts so that both end together.
 */
export function* movesOf(inputs: readonly number[], outputs: readonly number[], kind?: ActorKind): Generator<Move> {
  const total = sum(inputs);
  if (total === 0) return;
  let [input, from] = [0, kind === "round-buffer" ? (total - sum(outputs) % total) % total : 0];
  for (const [output, wanted] of outputs.entries()) {
    for (let to = 0; to < wanted;) {
      for (; from >= inputs[input]; input = (input + 1) % inputs.length) from -= inputs[input];
      const size = Math.min(inputs[input] - from, wanted - to);
      yield { input, from, output, to, size };
      from += size;
      to += size;
    }
  }
}
