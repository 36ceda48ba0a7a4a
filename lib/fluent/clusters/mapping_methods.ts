/** Packing actors into cluster memories. */
import { MappingBuilder } from "../mapping/builder.ts";

/** The methods of a mapping for packing actors into cluster memories. */
export abstract class ClusterMethods extends MappingBuilder {}
