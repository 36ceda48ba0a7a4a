/** The token game. */
import { record, Rules } from "../../analysis/teaching/token_game.ts";
import * as check from "../../base/check.ts";
import { TransferMethods } from "../realtime/graph_methods.ts";
import { GameState, type PlayOptions, TokenGame } from "./token_game.ts";

/** The methods of a graph for the token game. */
export abstract class TeachingMethods extends TransferMethods {
  /**
   * Draws the graph above its Gantt chart, with a slider that steps through the starts and ends of the firings of
   * `simulate()`. The figure carries its data, so it works in a saved notebook. It holds the first 300 steps.
   *
   * @throws {LimitError} for more than 30 actors or 60 channels.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { name: "ab", produce: 2 });
   * console.assert(g.play({ iterations: 1 }).steps[2].tokens.ab === 2);
   * ```
   */
  play(options?: PlayOptions): TokenGame {
    const checks = { iterations: check.positive, step: check.natural };
    const { iterations = 2, step = 0 } = check.options(options, "play()", checks);
    const rules = new Rules(this.model);
    return new TokenGame(rules, record(rules, iterations), step);
  }

  /**
   * Fires the actors in turn from the initial tokens, one phase each and without regard to time. With no actors, it
   * gives the initial state. An actor that cannot fire is a finding: the state before it, whose `refusal` says why.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { name: "ab", produce: 2, consume: 3 });
   * console.assert(g.fire("a", "a", "b").tokens.ab === 1);
   * console.assert(g.fire("a", "b").refusal === "b cannot fire: it needs 3 tokens on ab, which holds 2.");
   * ```
   */
  fire(...actors: string[]): GameState {
    const rules = new Rules(this.model);
    return new GameState(rules, rules.start).fire(...actors);
  }
}
