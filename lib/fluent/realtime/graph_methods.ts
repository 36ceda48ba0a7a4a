/** Graphs that suit their transfers. */
import * as check from "../../base/check.ts";
import type { PackTransfersOptions } from "../../transform/pack_transfers.ts";
import { realtimeEngine as engine } from "../engines.ts";
import { ResourceMethods } from "../resources/graph_methods.ts";

/** The methods of a graph for transfers over shared buses. */
export abstract class TransferMethods extends ResourceMethods {
  /**
   * Merges the channels between the same two actors that have the same delay, so that each firing pays for fewer checks
   * and copies (Fakih 2016). With a `payload`, it fills channels up to that, and splits any that is larger. Tokens become
   * words, and a merged channel keeps the name of its first and the least of their capacities. Linear in the result.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const signal = (width: number) => ({ from: "a", to: "b", produce: width, consume: width, tokenSize: 4 });
   * const g = graph().actor("a").actor("b").addChannels([1, 5, 11].map(signal));
   * console.assert(g.packTransfers().channels.length === 1 && g.packTransfers({ payload: 12 }).channels.length === 2);
   * ```
   */
  packTransfers(options?: PackTransfersOptions): this {
    const given = check.options(options, "packTransfers()", { width: check.positive, payload: check.positive });
    return this.derive(engine.packTransfers(this.model, given, "packTransfers()"));
  }
}
