/** Buffer sizing. */
export {};
