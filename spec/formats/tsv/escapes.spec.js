import { expect } from "chai";
import fc from "fast-check";
import { chain, map, put, readTsv, writeJsonl, writeTsv } from "millrace";
import { textFrom } from "../../support/properties.js";
import { textOf } from "../../support/streams.js";

const quiet = { onWarning() {} };
const DUMP = "id\tD:\\dir\n1\t\\N\n2\t\\\\N\n3\tC:\\temp\\data\n4\t\\\\server\\share\\\n";

describe("backslashes in TSV", () => {
  it("stay as they came in fields and names that nothing changed", async () => {
    const field = textFrom([..."\\tnNa"]);
    await fc.assert(
      fc.asyncProperty(field, field, async (name, value) => {
        const text = `id\tx${name}\n1\t${value}\n`;
        expect(await textOf([text], readTsv(quiet), writeTsv())).to.equal(text);
      }),
    );
  });

  const ways = {
    "a sort": () => chain("sort -nf id"),
    "a sort that spills": () => chain("sort -nf id", { memoryLimit: 1 }),
    "a verb that keeps a few records": () => chain("tail -n 4"),
    "a change to another field": () => put("$id = $id + 0"),
    "a JavaScript function": () => map((record) => ({ ...record })),
  };
  for (const [name, stage] of Object.entries(ways)) {
    it(`stay through ${name}`, async () => {
      expect(await textOf([DUMP], readTsv(quiet), stage(), writeTsv())).to.equal(DUMP);
    });
  }

  it("are escaped in text that was assigned", async () => {
    const text = await textOf(["p\nD:\\data\n"], readTsv(quiet), put('$p .= "s"'), writeTsv());
    expect(text).to.equal("p\nD:\\\\datas\n");
  });

  it("are decoded for other formats", async () => {
    const text = await textOf(["p\na\\\\b\\c\n"], readTsv(quiet), writeJsonl());
    expect(JSON.parse(text)).to.eql({ p: "a\\b\\c" });
  });
});
