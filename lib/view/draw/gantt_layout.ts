import type { GanttSpec } from "../spec/gantt.ts";
export const alignGantts = (specs: GanttSpec[]) => ({ specs, labelWidth: 0 });
