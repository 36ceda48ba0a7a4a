/** Static orders and contention. */
export type { Priority } from "../../analysis/scheduling/list_orders.ts";
export type { OrderItem } from "../../model/order_syntax.ts";
export type { OrderOptions, StoreOptions } from "./decisions.ts";
