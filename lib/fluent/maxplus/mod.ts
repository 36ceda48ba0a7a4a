/** Max-plus matrices. */
export type { MatrixOptions } from "./graph_methods.ts";
export { maxPlus, type MaxPlusMatrix, type MaxPlusOptions } from "./matrix.ts";
