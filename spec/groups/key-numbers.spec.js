import { expect } from "chai";
import fc from "fast-check";
import { KeyNumbers } from "../../build/groups/key-numbers.js";
import { holds, textFrom } from "../support/properties.js";

describe("KeyNumbers", () => {
  function numberIn(numbers, texts) {
    for (const text of texts) numbers.append(text);
    return numbers.finish();
  }

  it("numbers lists of texts as a Map of their JSON does", () => {
    const pieces = ["a", "\0", "\xfd", "\xfe", "\xff", "\u01ff", "\ufeff", "\uffff", "\udcff"];
    const key = fc.array(textFrom(pieces, { maxLength: 2 }), { maxLength: 3 });
    return holds(fc.array(key, { minLength: 200, maxLength: 400 }), async (keys) => {
      const numbers = new KeyNumbers();
      const distinct = [...new Set(keys.map((texts) => JSON.stringify(texts)))];
      expect(keys.map((texts) => numberIn(numbers, texts))).to.eql(
        keys.map((texts) => distinct.indexOf(JSON.stringify(texts))),
      );
      expect(numbers.size).to.equal(distinct.length);
    });
  });

  it("tells keys apart among so many that some share a hash", () => {
    const numbers = new KeyNumbers();
    const keys = Array.from({ length: 300_000 }, (_, n) => [Math.sin(n).toFixed(18), "x"]);
    const firstMisnumbered = () => keys.findIndex((key, n) => numberIn(numbers, key) !== n);
    expect(firstMisnumbered()).to.equal(-1);
    expect(firstMisnumbered()).to.equal(-1);
  });
});
