import type { FunctionDefinition } from "./definition.js";

export const timeFunctions: FunctionDefinition[] = [];
