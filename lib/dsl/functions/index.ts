// The registry of built-in functions and operators.
import { arithmeticFunctions } from "./arithmetic.js";
import { bitFunctions } from "./bits.js";
import { booleanFunctions } from "./boolean.js";
import { collectionFunctions } from "./collections.js";
import type { FunctionDefinition } from "./definition.js";
import { higherOrderFunctions } from "./higher-order.js";
import { modularFunctions } from "./modular.js";
import { statsFunctions } from "./stats.js";
import { timeFunctions } from "./time.js";

export const FUNCTIONS: readonly FunctionDefinition[] = [
  ...arithmeticFunctions,
  ...bitFunctions,
  ...modularFunctions,
  ...booleanFunctions,
  ...collectionFunctions,
  ...higherOrderFunctions,
  ...statsFunctions,
  ...timeFunctions,
];
