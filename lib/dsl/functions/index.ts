// The registry of built-in functions and operators. A new one is an entry in one of these lists.
import { arithmeticFunctions } from "./arithmetic.js";
import { bitFunctions } from "./bits.js";
import { booleanFunctions } from "./boolean.js";
import { cleaningFunctions } from "./cleaning.js";
import { elementFunctions } from "./collections-elements.js";
import { mapFunctions } from "./collections-maps.js";
import { nestingFunctions } from "./collections-nesting.js";
import { conversionFunctions } from "./conversion.js";
import { csvLineFunctions } from "./csv-line.js";
import type { FunctionDefinition } from "./definition.js";
import { encodingFunctions } from "./encodings.js";
import { formattingFunctions } from "./formatting.js";
import { higherOrderFunctions } from "./higher-order.js";
import { sortFunctions } from "./higher-order-sort.js";
import { mathFunctions } from "./math.js";
import { modularFunctions } from "./modular.js";
import { patternFunctions } from "./patterns.js";
import { processFunctions } from "./processes.js";
import { randomFunctions } from "./random.js";
import { roundingFunctions } from "./rounding.js";
import { splittingFunctions } from "./splitting.js";
import { statsFunctions } from "./stats.js";
import { percentileFunctions } from "./stats-percentiles.js";
import { systemFunctions } from "./system.js";
import { templateFunctions } from "./templates.js";
import { textFunctions } from "./text.js";
import { dateArithmeticFunctions } from "./time-arithmetic.js";
import { clockFunctions } from "./time-clock.js";
import { durationFunctions } from "./time-durations.js";
import { formatTimeFunctions } from "./time-formats.js";
import { isoTimeFunctions } from "./time-iso.js";
import { typingFunctions } from "./typing.js";
import { urlFunctions } from "./urls.js";

export const FUNCTIONS: readonly FunctionDefinition[] = [
  ...arithmeticFunctions,
  ...bitFunctions,
  ...modularFunctions,
  ...booleanFunctions,
  ...mathFunctions,
  ...roundingFunctions,
  ...randomFunctions,
  ...textFunctions,
  ...cleaningFunctions,
  ...patternFunctions,
  ...formattingFunctions,
  ...templateFunctions,
  ...conversionFunctions,
  ...splittingFunctions,
  ...encodingFunctions,
  ...typingFunctions,
  ...processFunctions,
  ...systemFunctions,
  ...urlFunctions,
  ...csvLineFunctions,
  ...elementFunctions,
  ...mapFunctions,
  ...nestingFunctions,
  ...sortFunctions,
  ...higherOrderFunctions,
  ...statsFunctions,
  ...percentileFunctions,
  ...isoTimeFunctions,
  ...formatTimeFunctions,
  ...durationFunctions,
  ...clockFunctions,
  ...dateArithmeticFunctions,
];
