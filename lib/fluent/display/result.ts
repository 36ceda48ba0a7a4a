/** The base of every answer. */
import { UsageError } from "../../base/errors.ts";
import type { Guarantee, Outcome } from "../../base/outcome.ts";
import { type Json, toPlainJson } from "../../io/plain_json.ts";
import type { Derivation } from "../../view/explain/document.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Explanation } from "../teaching/explanation.ts";
import { Displayable } from "./displayable.ts";

/** What sets one kind of result apart: its data, how that is shown, and how it is checked. */
export interface ResultParts<Data extends Outcome> {
  /** The answer of the analysis. */
  readonly data: Data;
  /** Builds the finding, figure and rows. */
  readonly present: () => Presentation;
  /** Replays the evidence, and throws a `VerificationError` if it does not hold. */
  readonly verify: () => void;
  /** Builds the derivation, if the result has one. */
  readonly explain?: () => Derivation;
}

/** An answer that says how good it is, carries its evidence, and shows itself. */
export abstract class Result<Data extends Outcome = Outcome> extends Displayable {
  readonly #parts: ResultParts<Data>;

  /** Wraps the answer of an analysis. */
  constructor(parts: ResultParts<Data>) {
    super();
    this.#parts = parts;
  }

  /** The answer of the analysis, as plain data. */
  protected get data(): Data {
    return this.#parts.data;
  }

  /** The answer in one sentence. */
  get finding(): string {
    return this.present().finding;
  }

  /** `"exact"`, `"bound"` or `"heuristic"`. */
  get guarantee(): Guarantee {
    return this.data.guarantee;
  }

  /** False when the time or memory limit ended the search early; the result then holds the best found so far. */
  get complete(): boolean {
    return this.data.complete;
  }

  /** The semantics under which the answer holds. */
  get semantics(): string {
    return this.data.semantics;
  }

  /** Legal but probably unintended input, and caveats of the answer. */
  get warnings(): readonly string[] {
    return this.data.warnings ?? [];
  }

  /**
   * Replays the evidence with code that shares nothing with the solver.
   *
   * @throws {VerificationError} with the reason, if the evidence does not support the result.
   */
  verify(): true {
    this.#parts.verify();
    return true;
  }

  /**
   * Derives the answer step by step, with the model's names and numbers. Long tables are cut to their first rows.
   *
   * @throws {UsageError} with the results that have a derivation, if this one has none.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3 });
   * console.assert(String(g.consistency().explain()).includes("2 × q(a) = 3 × q(b)"));
   * ```
   */
  explain(): Explanation {
    if (this.#parts.explain) return new Explanation(this.#parts.explain());
    throw new UsageError(
      "explain(): this result has no derivation; rows() has its data, and verify() checks it. A graph or a mapping " +
        "explains its consistency(), liveness(), throughput(), latency(), bufferFront() and minimalBuffers(). A " +
        "hierarchy explains the first two, and the others after flatten().",
    );
  }

  /** The answer and its evidence. Fractions and integers beyond 2^53 are exact texts. */
  toJSON(): { readonly [key: string]: Json } {
    return toPlainJson({ finding: this.finding, ...this.data }) as { readonly [key: string]: Json };
  }

  /** What there is to show, with the warnings after the notes. */
  protected present(): Presentation {
    const presentation = this.#parts.present();
    const warnings = this.warnings.map((warning) => `Warning: ${warning}`);
    return { ...presentation, notes: [...presentation.notes ?? [], ...warnings] };
  }
}
