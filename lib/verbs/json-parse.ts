import { excerpt } from "../errors/millrace-error.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { JsonSyntaxError, parseJson } from "../text/json-parser.js";
import { ErrorValue, Numeral, type Value } from "../values/value.js";
import { chosenPositions } from "./shared/field-choice.js";

/**
 * Most text that is not JSON fails this test, which is much cheaper than an exception from the
 * parser.
 */
const JSON_START = /^\s*(?:[-\d"[{]|true|false|null)/;

export const jsonParse = verb({
  name: "json-parse",
  summary:
    "Replaces text that is JSON by the value that it stands for. Other text becomes an error value.",
  example: "json-stringify then json-parse",
  options: {
    fields: { type: type.fields, flag: "-f", help: "The fields to parse. The default is all." },
    keepInvalid: { type: type.toggle, flag: "-k", help: "Leaves text that is not JSON as it is." },
  },
  splits: () => "records",
  create({ fields, keepInvalid }, context) {
    const positionsIn = chosenPositions(fields);
    return {
      row(row) {
        for (const position of positionsIn(row.shape)) {
          const value = row.valueAt(position);
          const isText = typeof value === "string" || (value instanceof Numeral && value.isString);
          if (!isText) continue;
          const result = parsed(row.textAt(position));
          if (!(keepInvalid && result instanceof ErrorValue)) row.setAt(position, result);
        }
        context.emit(row);
      },
    };
  },
});

function parsed(text: string): Value {
  if (!JSON_START.test(text)) return notJson(text, "no value starts like this");
  try {
    return parseJson(text);
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    return notJson(text, error.message);
  }
}

function notJson(text: string, reason: string): ErrorValue {
  return new ErrorValue(`json-parse: ${excerpt(text)} is not JSON: ${reason}`);
}
