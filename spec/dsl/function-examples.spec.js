import { expect } from "chai";
import { FUNCTIONS } from "../../build/dsl/functions/index.js";
import { printedBy } from "./programs.js";

describe("the examples of the built-in functions", () => {
  for (const { name, examples } of FUNCTIONS) {
    it(`are true for ${name}`, async () => {
      expect(examples).not.to.have.length(0);
      for (const [expression, result] of examples) {
        // Inside an array, an absent value or an error is written out and not passed through.
        const program = `end { print json_stringify([${expression}])[2:-2] }`;
        expect(await printedBy(program, [], { allowShell: true }), expression).to.eql([result]);
      }
    });
  }
});
