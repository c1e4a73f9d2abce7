import { elementFunctions } from "./collections-elements.js";
import { mapFunctions } from "./collections-maps.js";
import { nestingFunctions } from "./collections-nesting.js";
import type { FunctionDefinition } from "./definition.js";

export const collectionFunctions: FunctionDefinition[] = [
  ...elementFunctions,
  ...mapFunctions,
  ...nestingFunctions,
];
