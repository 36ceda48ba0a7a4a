/** Shared-memory allocation under a schedule. */
import { RealTimeMethods } from "../realtime/mapping_methods.ts";

/** The methods of a mapping for shared-memory allocation under a schedule. */
export abstract class MappedMemoryMethods extends RealTimeMethods {}
