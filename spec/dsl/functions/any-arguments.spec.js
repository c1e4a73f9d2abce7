import { expect } from "chai";
import fc from "fast-check";
import { FUNCTIONS } from "../../../build/dsl/functions/index.js";
import { MillraceError } from "../../../build/errors/millrace-error.js";
import { splitSettings } from "../../../build/stream/settings.js";
import { createRandom } from "../../../build/values/random.js";
import { copyValue, ErrorValue, FunctionValue, Numeral } from "../../../build/values/value.js";
import { holds } from "../../support/properties.js";

const NUMBERS = [0, 1, -1, 2, 36, 2.5, 2 ** 53 - 1, 1e300, 5e-324, NaN, -Infinity];
const TEXTS = ["", "a", "a,b", "%d", "%9.3e", "{}", "(", '"', "\\1", "😀", "\udcff", "\0", "12"];

const scalar = fc.constantFrom(
  ...NUMBERS,
  ...TEXTS,
  2n ** 63n - 1n,
  -(2n ** 63n),
  new Numeral(0, true),
  new Numeral(255, false, "0xff"),
  new Numeral(7, false, "7", true),
  true,
  false,
  null,
  undefined,
  Buffer.of(255, 0),
  new ErrorValue("made up"),
  new FunctionValue("same", 1, (value) => value),
);

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: scalar, weight: 5 },
    fc.array(tie("value"), { maxLength: 3 }),
    fc
      .array(fc.tuple(fc.constantFrom(...TEXTS), tie("value")), { maxLength: 3 })
      .map((entries) => new Map(entries)),
  ),
}));

function expectWellFormed(result, name) {
  if (typeof result !== "bigint") return;
  expect(BigInt.asIntN(64, result), name).to.equal(result);
  expect(Number.isSafeInteger(Number(result)), name).to.equal(false);
}

describe("every built-in function", () => {
  const { settings } = splitSettings("put", { floatFormat: "%.3f", allowShell: false });
  const context = { settings, random: createRandom(1), env: new Map(), warn() {}, warnOfText() {} };
  const implementations = FUNCTIONS.map((definition) => ({
    ...definition,
    call: definition.call ?? definition.create(context),
  }));

  it("throws only MillraceErrors, whatever it is given, and changes no argument", () =>
    holds(fc.array(value, { minLength: 5, maxLength: 5 }), fc.nat(), (values, pick) => {
      const before = copyValue(values);
      for (const { name, arity, call } of implementations) {
        const [fewest, most = fewest] = [arity].flat();
        const count = fewest + (pick % (Math.min(most, values.length) - fewest + 1));
        let result;
        try {
          result = call(...values.slice(0, count));
        } catch (error) {
          expect(error, `${name}: ${error.message}`).to.be.instanceOf(MillraceError);
        }
        expectWellFormed(result, name);
      }
      expect(values).to.eql(before);
    }));
});
