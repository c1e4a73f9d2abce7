// The registry of built-in functions and operators.
import { arithmeticFunctions } from "./arithmetic.js";
import { bitFunctions } from "./bits.js";
import { booleanFunctions } from "./boolean.js";
import { cleaningFunctions } from "./cleaning.js";
import { collectionFunctions } from "./collections.js";
import { conversionFunctions } from "./conversion.js";
import { csvLineFunctions } from "./csv-line.js";
import type { FunctionDefinition } from "./definition.js";
import { encodingFunctions } from "./encodings.js";
import { formattingFunctions } from "./formatting.js";
import { higherOrderFunctions } from "./higher-order.js";
import { mathFunctions } from "./math.js";
import { modularFunctions } from "./modular.js";
import { patternFunctions } from "./patterns.js";
import { randomFunctions } from "./random.js";
import { roundingFunctions } from "./rounding.js";
import { splittingFunctions } from "./splitting.js";
import { statsFunctions } from "./stats.js";
import { systemFunctions } from "./system.js";
import { templateFunctions } from "./templates.js";
import { textFunctions } from "./text.js";
import { timeFunctions } from "./time.js";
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
  ...systemFunctions,
  ...urlFunctions,
  ...csvLineFunctions,
  ...collectionFunctions,
  ...higherOrderFunctions,
  ...statsFunctions,
  ...timeFunctions,
];
