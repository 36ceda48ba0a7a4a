/** Guaranteed timing on shared buses. */
export {};
