/** The token game, and derivations of results. */
export type { Explanation } from "./explanation.ts";
export type { GameState, PlayOptions, TokenGame } from "./token_game.ts";
