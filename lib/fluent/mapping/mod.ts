/** Building mappings. */
export { Mapping, mapping } from "./mapping.ts";
