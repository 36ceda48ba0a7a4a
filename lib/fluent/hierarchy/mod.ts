/** Hierarchical and parameterised graphs. */
export {};
