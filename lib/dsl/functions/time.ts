import type { FunctionDefinition } from "./definition.js";
import { dateArithmeticFunctions } from "./time-arithmetic.js";
import { clockFunctions } from "./time-clock.js";
import { durationFunctions } from "./time-durations.js";
import { formatTimeFunctions } from "./time-formats.js";
import { isoTimeFunctions } from "./time-iso.js";

export const timeFunctions: FunctionDefinition[] = [
  ...isoTimeFunctions,
  ...formatTimeFunctions,
  ...durationFunctions,
  ...clockFunctions,
  ...dateArithmeticFunctions,
];
