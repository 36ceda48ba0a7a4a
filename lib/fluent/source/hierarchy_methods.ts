/** Looped C from a hierarchy. */
import * as check from "../../base/check.ts";
import type { Formats } from "../display/displayable.ts";
import { sourceEngine as engine } from "../engines.ts";
import { VirtualDagMethods } from "../virtual_dag/hierarchy_methods.ts";

/** The options of `toC()`. */
export interface COptions {
  /** The C type of all tokens, such as `"double"` or `"unsigned char"`. Default `"int"`. */
  readonly tokenType?: string;
}

const aTypeName: check.Check<string> = (value, where) =>
  typeof value === "string" && /^[A-Za-z_]\w*( [A-Za-z_]\w*)*$/.test(value)
    ? value
    : check.reject(value, where, 'the name of a C type, such as "unsigned char"');

/** The methods of a hierarchy for generated C. */
export abstract class LoopedCodeMethods extends VirtualDagMethods {
  /**
   * One iteration as C99, without flattening (Piat et al. 2009): a function per graph with nested loops, local buffers,
   * modulo indexing and the initialisation of delays. Actors are prototypes, with their inputs and then their outputs.
   *
   * @throws {ModelError} if the hierarchy is inconsistent, deadlocks, or sets parameters at run time.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const h = hierarchy("rows").input("in", { rate: 64 }).actor("row").channel("in", "row", { consume: 8 });
   * console.assert(h.toC().includes("rows_row(&in[8 * i]);"));
   * ```
   */
  toC(options?: COptions): string {
    const { tokenType = "int" } = check.options(options, "toC()", { tokenType: aTypeName }, { type: "tokenType" });
    return engine.hierarchyToC(this.model, tokenType);
  }

  /** As `.c`, a hierarchy saves its looped code. */
  protected override formats(): Formats {
    return { ...super.formats(), c: () => this.toC() };
  }
}
