// Specs as tables of expressions and what they give.
import { expect } from "chai";
import { MillraceError, put } from "millrace";
import { collect, failureOf } from "../../support/streams.js";

/** Stands for Miller's error value, with a reason that contains this text. */
export const errorOf = (reason) => new MillraceError("BAD_VALUE", reason);

export async function resultOf(expression, options = {}, record = {}) {
  const stage = put(`$result = ${expression}`, { onWarning() {}, ...options });
  return (await collect([record], stage))[0].result;
}

/** A test of `[expression, result]` pairs; an absent result is `undefined`. */
export function itGives(title, pairs, options) {
  it(title, async () => {
    for (const [expression, expected] of pairs) {
      const result = await resultOf(expression, options);
      if (expected instanceof MillraceError) {
        expect(result, expression).to.be.instanceOf(MillraceError);
        expect(result.reason, expression).to.contain(expected.reason);
      } else {
        expect(result, expression).to.eql(expected);
      }
    }
  });
}

/** A test of `[expression, part of the message]` pairs. */
export function itStops(title, pairs, options) {
  it(title, async () => {
    for (const [expression, message] of pairs) {
      expect((await failureOf(resultOf(expression, options))).message, expression).to.contain(
        message,
      );
    }
  });
}
