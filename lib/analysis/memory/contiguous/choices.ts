/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The choices of {@link SelectionRule}. */
export const SELECTION_RULES = ["source-last", "any"] as const;

/** Which firings schedule selection tries. */
export type SelectionRule = typeof SELECTION_RULES[number];
