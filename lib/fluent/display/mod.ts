/** What every model and result has in common. */
export type { Guarantee } from "../../base/outcome.ts";
export type { Json } from "../../io/plain_json.ts";
export type { BudgetOptions } from "../../math/budget.ts";
export type { Cell, Row } from "../../view/presentation.ts";
export type { Displayable } from "./displayable.ts";
export type { Result } from "./result.ts";
export type { SvgOptions } from "../../view/figure.ts";
export type { ChartOptions } from "../../view/present/chart.ts";
export { chart, overlay, sideBySide, table, type TableOptions } from "./views.ts";
