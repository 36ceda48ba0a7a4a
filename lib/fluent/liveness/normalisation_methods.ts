/** Normalisation, useful tokens, precedences and the SDF collapse. */
import { normalisation, verifyNormalisation } from "../../analysis/normalisation/normalisation.ts";
import { precedences, verifyPrecedences } from "../../analysis/normalisation/precedences.ts";
import * as check from "../../base/check.ts";
import { channelFinder } from "../../model/graph_queries.ts";
import { collapsePhases } from "../../transform/collapse.ts";
import { divideChannels, keepUsefulTokens, multiplyChannels } from "../../transform/normalise.ts";
import { presentNormalisation, presentPrecedences } from "../../view/present/normalisation.ts";
import { ExpansionMethods } from "../expansion/graph_methods.ts";
import type { ByName } from "../graph/builder.ts";
import { Normalisation, Precedences } from "./normalisation.ts";

/** The options of `precedences()`. */
export interface PrecedencesOptions {
  /** How many firings of the consumer to look at. Default: until the pattern repeats. */
  readonly firings?: number;
}

/** The methods of a graph that rescale its channels, or show what a rescaling keeps. */
export abstract class NormalisationMethods extends ExpansionMethods {
  /**
   * Finds the least multiplier per channel that gives each actor one total rate on all its channels (Marchetti and
   * Munier-Kordon 2009; Benazouz et al. 2013). Exact, with a linear number of operations.
   *
   * @throws {ModelError} if the graph is inconsistent.
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph().addActors(["a", "b", "c"]).channel("a", "b", { consume: 2 }).channel("b", "c", { produce: 3 });
   * console.assert(g.normalisation().rates.b === 6);
   * ```
   */
  normalisation(options?: Record<string, never>): Normalisation {
    check.options(options, "normalisation()", {});
    const { model } = this;
    const data = normalisation(model, "normalisation()");
    return new Normalisation({
      data,
      present: () => presentNormalisation(model, data),
      verify: () => verifyNormalisation(model, data),
    });
  }

  /** Applies the multipliers of `normalisation()`. Liveness and timing stay; token sizes do too, so memory does not. */
  normalise(): this {
    const { multipliers } = normalisation(this.model, "normalise()");
    return this.derive(
      multiplyChannels(this.model, this.model.channels.map(({ name }) => BigInt(multipliers[name])), "normalise()"),
    );
  }

  /** Divides each channel by its multiplier, which undoes `normalise()`. Channels without one get their least rates. */
  denormalise(multipliers: ByName<number | bigint> = {}): this {
    const given = check.byName(check.positive)(multipliers, "denormalise(): multipliers");
    const find = channelFinder(this.model, "denormalise()");
    const divisors = new Map([...given].map(([name, multiplier]) => [find(name), multiplier]));
    return this.derive(divideChannels(this.model, divisors, "denormalise()"));
  }

  /** Drops the tokens and free space that can never enable a firing: what is left over after whole steps. */
  withUsefulTokens(): this {
    return this.derive(keepUsefulTokens(this.model));
  }

  /**
   * The SDF graph in which each cycle of phases is one firing, with summed rates and times. It may need more tokens and
   * space than this graph. A self-loop that only limits concurrency keeps its rate.
   */
  toSDF(): this {
    return this.derive(collapsePhases(this.model, "toSDF()"));
  }

  /**
   * Lists which firing of a channel's producer each firing of its consumer must await, leaving out the pairs that follow
   * from firings being in order (Lesparre 2017). Exact, also with thresholds; linear in the number of pairs.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph().actor("a").actor("b").channel("a", "b", { produce: 3, consume: 2, tokens: 2 });
   * console.assert(g.precedences("a->b").pairs[0].consumer === 1);
   * ```
   */
  precedences(channel: string, options?: PrecedencesOptions): Precedences {
    const where = "precedences()";
    const { model } = this;
    const c = channelFinder(model, where)(check.name(channel, `${where}: the channel's name`));
    const data = precedences(model, c, check.options(options, where, { firings: check.natural }).firings, where);
    return new Precedences({
      data,
      present: () => presentPrecedences(model, c, data),
      verify: () => verifyPrecedences(model, c, data),
    });
  }
}
