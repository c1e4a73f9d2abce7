// Specs as tables of expressions and what they give.
import { expect } from "chai";
import { MillraceError } from "millrace";
import { failureOf } from "../../support/streams.js";
import { valueOf } from "../programs.js";

/** Stands for Miller's error value, with a reason that contains this text. */
export const errorOf = (reason) => new MillraceError("BAD_VALUE", reason);

/** The value of an expression as JSON on one line, but `absent`, `error` and `float 2` as such. */
export async function shown(expression, options) {
  const described = "[typeof(result), json_stringify(result)]";
  const [type, json] = await valueOf(described, `result = ${expression}`, options);
  if (type === "absent" || type === "error") return type;
  return type === "float" && /^-?\d+$/.test(json) ? `float ${json}` : json;
}

/** A test that each expression, a key, is `shown` as its value. It tells ints from floats. */
export function gives(table, options) {
  return async () => {
    for (const [expression, expected] of Object.entries(table)) {
      expect(await shown(expression, options), expression).to.equal(expected);
    }
  };
}

/** A test of pairs of an expression and its JavaScript value; an absent one is `undefined`. */
export function itGives(title, pairs, options) {
  it(title, async () => {
    for (const [expression, expected] of pairs) {
      const result = await valueOf(expression, "", { onWarning() {}, ...options });
      if (expected instanceof MillraceError) {
        expect(result, expression).to.be.instanceOf(MillraceError);
        expect(result.reason, expression).to.contain(expected.reason);
      } else {
        expect(result, expression).to.eql(expected);
      }
    }
  });
}

/** A test of pairs of an expression and a part of the message with which it stops the job. */
export function itStops(title, pairs, options) {
  it(title, async () => {
    for (const [expression, message] of pairs) {
      const error = await failureOf(valueOf(expression, "", options));
      expect(error.message, expression).to.contain(message);
    }
  });
}
