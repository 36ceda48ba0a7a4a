/** Packing actors into cluster memories. */
export {};
