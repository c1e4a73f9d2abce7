import type { FunctionDefinition } from "./definition.js";

export const statsFunctions: FunctionDefinition[] = [];
