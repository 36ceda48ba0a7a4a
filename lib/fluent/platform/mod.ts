/** Building platforms. */
export { Platform, platform } from "./platform.ts";
export type { Interval } from "../../model/delay.ts";
export type {
  BridgeOptions,
  BusOptions,
  ClusterOptions,
  CrossbarOptions,
  DmaOptions,
  LinkOptions,
  MemoryOptions,
  MeshOptions,
  ProcessorOptions,
  SpeedOptions,
} from "../../model/platform_options.ts";
