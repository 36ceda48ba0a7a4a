/** Expansion into one actor per firing. */
export {};
