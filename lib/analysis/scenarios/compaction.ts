/** The compact form of an expression, for users to look at. */
import type { Outcome } from "../../base/outcome.ts";
import { entryOf } from "../../math/max_plus.ts";
import type { Rational } from "../../math/rational.ts";
import { formatPattern } from "../../model/pattern.ts";
import type { Pattern } from "../../model/scenarios.ts";
import type { Prepared } from "./prepare.ts";
import { compact, scenarioSteps } from "./steps.ts";

/** A part of an expression that acts as one scenario. */
export interface CompactPart {
  /** Its name in the compact expression. */
  readonly name: string;
  /** What it stands for. */
  readonly expression: string;
  /** The reward of each of its sequences. */
  readonly reward: Rational;
  /** Its worst-case matrix, on all tokens of the model. */
  readonly entries: readonly (readonly (Rational | null)[])[];
}

/** An expression with the same throughput, on fewer and larger scenarios. */
export interface CompactionData extends Outcome {
  readonly expression: string;
  readonly parts: readonly CompactPart[];
  readonly tokens: readonly string[];
}

/** Compacts the expression of a live model as far as it goes, and names its parts S1, S2 and so on. */
export function compaction(prepared: Prepared, whole: Pattern): CompactionData {
  const { tokens } = prepared;
  const { pattern, steps } = compact(whole, scenarioSteps(prepared), tokens.length, true);
  const names = new Map([...steps.keys()].map((text, i) => [text, `S${i + 1}`]));
  const renamed = (part: Pattern): Pattern => {
    if (part.kind === "scenario") return { ...part, name: names.get(part.name)! };
    return "body" in part ? { ...part, body: renamed(part.body) } : { ...part, parts: part.parts.map(renamed) };
  };
  const parts = [...steps].map(([expression, { matrix, reward }]) => {
    const entries = tokens.map((_, i) => tokens.map((_, j) => entryOf(matrix, i, j)));
    return { name: names.get(expression)!, expression, reward, entries };
  });
  const semantics = "a part's matrix is the worst case of its sequences";
  return { guarantee: "exact", complete: true, semantics, expression: formatPattern(renamed(pattern)), parts, tokens };
}
