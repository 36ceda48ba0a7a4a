import type { StaircaseSpec } from "../spec/charts.ts";
export const staircaseVegaLite = ({ title }: StaircaseSpec, width: number) => ({
  title,
  width,
  mark: "point",
  data: { values: [] },
});
