import { expect } from "chai";
import { chain, readCsv, writeCsv } from "millrace";
import { cutUp } from "../../support/properties.js";
import { numbered, textOf } from "../../support/streams.js";

describe("verbs that keep rows from one chunk to the next", () => {
  const lines = numbered(3000).map(({ n }) => `${n % 700},${(n * 37) % 101}.50,row number ${n}`);
  const csv = `g,x,note\n${lines.join("\n")}\n`;

  for (const verb of [
    "head -n -2 -g g",
    "tail -n 2 -g g",
    "tail -n 1000",
    "sample -k 2 -g g",
    "top -n 2 -f x -g g -a",
    "step -a shift_lead_2 -f x -g g",
  ]) {
    it(`${verb} gives the same whether it copies them often, seldom or never`, async () => {
      const outputIn = (size) =>
        textOf(cutUp(csv, [size]), readCsv(), chain(verb, { seed: 1 }), writeCsv());
      const uncopied = await outputIn(csv.length);
      expect(uncopied.split("\n")).to.have.length.above(1000);
      expect(await outputIn(500)).to.equal(uncopied);
      expect(await outputIn(10_000)).to.equal(uncopied);
    });
  }
});
