/** Slack and the merging of firings. */
export {};
