import { ErrorValue } from "../../values/value.js";
import type { FunctionDefinition } from "./definition.js";

/** In a script the compiler takes the call over, since it must wait for the record. */
export const next: FunctionDefinition = {
  name: "next",
  class: "system",
  arity: 0,
  help: "In `millrace script`, makes the next record `$*` and gives true, as in `while (next()) { ... }`. At the end of the input it gives false. Anywhere else it gives an error value.",
  examples: [["is_error(next())", "true"]],
  call: () => new ErrorValue("next() works only in a script"),
};
