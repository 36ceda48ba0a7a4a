/** Building platforms. */
export { Platform, platform } from "./platform.ts";
export type {
  BusOptions,
  ClusterOptions,
  CrossbarOptions,
  LinkOptions,
  MemoryOptions,
  MeshOptions,
  ProcessorOptions,
  SpeedOptions,
} from "../../model/platform_options.ts";
