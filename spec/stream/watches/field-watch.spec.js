import { expect } from "chai";
import { warningsOf } from "../../support/warnings.js";

const REQUEST = '{"req": {"method": "GET"}}\n';

describe("a dotted name on nested data", () => {
  for (const verb of [
    "count -g",
    "cut -f",
    "template -f",
    "sort -f",
    "sort -nr",
    "stats1 -a mode -f",
    "uniq -g",
    "sec2gmt",
    "nest --evar , -f",
    "top -f",
    "count-distinct -f",
    "fill-down -f",
  ]) {
    it(`makes ${verb} name flatten`, async () => {
      const [warning] = await warningsOf(`--jsonl ${verb} req.method`, REQUEST);
      expect(warning).to.include({ code: "MISSING_FIELD", field: "req.method" });
      expect(warning.hint).to.contain("flatten");
    });
  }

  it("is found after flatten", async () => {
    expect(await warningsOf("--jsonl flatten then count -g req.method", REQUEST)).to.eql([]);
  });
});
