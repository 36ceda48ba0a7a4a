/** Building graphs. */
export { Graph, graph } from "./graph.ts";
export type { ActorOptions, ChannelOptions, GraphOptions, PerPhase } from "../../model/graph_options.ts";
export type { GraphClass } from "../../model/graph_queries.ts";
export type { ActorEntry, ByName, ChannelEntry, TimesOptions } from "./builder.ts";
export type { ActorInfo, ChannelInfo } from "./info.ts";
