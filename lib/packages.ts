import { createRequire } from "node:module";

/**
 * Loads a package at the moment its feature is used, so that other jobs do not pay for it.
 * It is synchronous because stages are made synchronously.
 */
export const require: (name: string) => unknown = createRequire(import.meta.url);
