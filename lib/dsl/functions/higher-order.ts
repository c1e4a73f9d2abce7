import type { FunctionDefinition } from "./definition.js";

export const higherOrderFunctions: FunctionDefinition[] = [];
