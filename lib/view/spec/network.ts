/** The description of a drawing of nodes and edges. */
import type { Grouped } from "./common.ts";

/** A box, or another shape. */
export interface NetworkNode {
  readonly id: string;
  /** The first line; by default the id. */
  readonly label?: string;
  /** Further lines, in small print. */
  readonly details?: readonly string[];
  /** A few characters on a corner, such as "×3". */
  readonly badge?: string;
  readonly group?: string;
  /** The id of the cluster that holds it. */
  readonly cluster?: string;
  readonly shape?: "box" | "circle" | "port" | "point";
  readonly marked?: boolean;
  /** Grey and dashed. */
  readonly muted?: boolean;
}

/** An arrow between two nodes, by id. */
export interface NetworkEdge {
  readonly from: string;
  readonly to: string;
  /** The text in the middle. It may have several lines. */
  readonly label?: string;
  readonly fromLabel?: string;
  readonly toLabel?: string;
  /** Shown as dots, or as one dot and the count. */
  readonly tokens?: number;
  readonly group?: string;
  readonly marked?: boolean;
  readonly dashed?: boolean;
}

/** An outline round nodes and other clusters. */
export interface NetworkCluster {
  readonly id: string;
  readonly label?: string;
  readonly parent?: string;
  readonly group?: string;
  readonly marked?: boolean;
}

/** Nodes and edges. Of a large network, the marked part and its surroundings are drawn. */
export interface NetworkSpec extends Grouped {
  readonly nodes: readonly NetworkNode[];
  readonly edges: readonly NetworkEdge[];
  readonly clusters?: readonly NetworkCluster[];
  /** Layers from left to right or downwards, by default whichever fits; or, without clusters, springs or a circle. */
  readonly layout?: "right" | "down" | "spring" | "circle";
  readonly undirected?: boolean;
  /** What the legend calls the tokens. Default "initial tokens". */
  readonly tokenLabel?: string;
  /** What nodes and edges are called where some are left out, such as `["actor", "channel"]`. */
  readonly nouns?: readonly [string, string];
}
