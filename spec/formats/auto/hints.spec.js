import { expect } from "chai";
import { readCsv, readJsonl } from "millrace";
import { outcomeOf } from "../../support/reading.js";

/** More than the sample of `auto` holds, so that what follows comes as a surprise. */
const ROWS = 12_000;
const table = `name,note\n${"a name of some length,and a note\n".repeat(ROWS)}`;
const lines = '{"name": "of some length", "n": 1}\n'.repeat(ROWS);

describe("a hint about something past the sample", () => {
  for (const [title, reader, text, remedy] of [
    ["a stray quote", readCsv, `${table}"5" nail",x\n${table}`, "--lazy-quotes"],
    ["another encoding", readCsv, `${table}caf\xe9,x\n`, "--encoding"],
    ["NaN", readJsonl, `${lines}{"n": NaN}\n`, "--allow-nan"],
  ]) {
    it(`suggests --auto for ${title} only if it is not on`, async () => {
      for (const auto of [false, true]) {
        const bytes = Buffer.from(text, "latin1");
        const { error, warnings } = await outcomeOf(reader, bytes, { auto }, [65_536]);
        const { hint } = error ?? warnings.at(-1);
        expect(hint).to.contain(remedy);
        expect(hint.includes("--auto")).to.equal(!auto);
      }
    });
  }
});
