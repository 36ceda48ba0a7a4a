/** Building platforms. */
export { Platform, platform } from "./platform.ts";
export type {
  BusOptions,
  ClusterOptions,
  LinkOptions,
  MemoryOptions,
  ProcessorOptions,
  SpeedOptions,
} from "../../model/platform_options.ts";
