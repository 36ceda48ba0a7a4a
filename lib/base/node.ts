/** Node's built-in modules on first use. Importing any of them costs tens of milliseconds, which most programs never need. */
import type * as Crypto from "node:crypto";
import type * as Module from "node:module";
import type * as Path from "node:path";
import type * as Url from "node:url";
import type * as Vm from "node:vm";

declare const process: { getBuiltinModule(name: string): unknown };

/** `node:crypto`. */
export const nodeCrypto = (): typeof Crypto => process.getBuiltinModule("node:crypto") as typeof Crypto;

/** `node:module`. */
export const nodeModule = (): typeof Module => process.getBuiltinModule("node:module") as typeof Module;

/** `node:path`. */
export const nodePath = (): typeof Path => process.getBuiltinModule("node:path") as typeof Path;

/** `node:url`. */
export const nodeUrl = (): typeof Url => process.getBuiltinModule("node:url") as typeof Url;

/** `node:vm`. */
export const nodeVm = (): typeof Vm => process.getBuiltinModule("node:vm") as typeof Vm;
