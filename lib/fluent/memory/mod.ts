/** Shared-memory bounds and allocation. */
export {};
