/** The check on a mapping that stands for a schedule. */
import { ModelError } from "../../base/errors.ts";
import type { Rational } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { Mapping } from "./mapping.ts";

/** The error for a schedule that has no mapping. `reason` ends with the remedy. */
export function noMapping(reason: string): ModelError {
  return new ModelError(`This schedule has no mapping: ${reason}`);
}

/** The mapping, if its own analysis shows a period of at most `period`. `cause` says how it may fall short. */
export function keepingPeriod(model: MappingModel, period: Rational, cause: string): Mapping {
  const mapping = new Mapping(model);
  const result = mapping.throughput();
  if (result.period?.le(period)) return mapping;
  if (!result.period) throw noMapping(`its orders are not shown to keep a period of ${period}. ${result.finding}`);
  throw noMapping(`as static orders it has period ${result.period}, and not ${period}. ${cause}`);
}
