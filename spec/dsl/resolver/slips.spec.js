import { expect } from "chai";
import { warningsOf } from "../../support/warnings.js";

const PEOPLE = "id,city\n1,Malmö\n2,León\n";

const hintsFor = async (verb) =>
  (await warningsOf(`--csv ${verb}`, PEOPLE)).map(({ hint }) => hint);

describe("slips in a program", () => {
  for (const [verb, hint] of [
    ["filter 'id > 1'", "$id"],
    ["put '$next = id + id'", "$id"],
    ["put 'twice = 2 * $id'", "$twice"],
    [`filter '$city = "León"'`, "=="],
    [`filter 'city = "León"'`, "=="],
  ]) {
    it(`are warned of once in ${verb}`, async () => {
      const hints = await hintsFor(verb);
      expect(hints).to.have.length(1);
      expect(hints[0]).to.contain(hint);
    });
  }

  for (const verb of [
    "put 'id = $id; $next = id + 1'",
    "put '$none = is_absent(nothing)'",
    `put '$* = {"a": {"id": 1}}; $b = $a.id'`,
    "put 'f = func(a) { return a }; $a = f(1)'",
    "filter '$n = $id * 2; $n > 2'",
    "filter '@last = $id'",
  ]) {
    it(`are not suspected in ${verb}`, async () => {
      expect(await hintsFor(verb)).to.eql([]);
    });
  }
});
