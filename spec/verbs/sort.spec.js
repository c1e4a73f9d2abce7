import { expect } from "chai";
import { chain, sort } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("sort", () => {
  it("is stable, and puts records without the field last", async () => {
    expect(
      await linesAfter(
        ["i=0", "g=a,i=1", "g=b,i=2", "g=a,i=3"],
        sort({ by: [{ field: "g", descending: true }] }),
      ),
    ).to.eql(["g=b,i=2", "g=a,i=1", "g=a,i=3", "i=0"]);
  });

  it("puts numbers before the empty value, and that before text", async () => {
    expect(
      await linesAfter(
        ["x=b", "x=", "x=10", "x=a", "x=0x2"],
        sort({ by: [{ field: "x", as: "number" }], onWarning() {} }),
      ),
    ).to.eql(["x=0x2", "x=10", "x=", "x=a", "x=b"]);
  });

  it("sorts by several fields, and can put them first", async () => {
    expect(
      await linesAfter(
        ["n=a10,c=B", "n=a2,c=b", "n=a1,c=a"],
        sort({
          by: [
            { field: "c", as: "caseless" },
            { field: "n", as: "natural" },
          ],
          moveToFront: true,
        }),
      ),
    ).to.eql(["c=a,n=a1", "c=b,n=a2", "c=B,n=a10"]);
  });

  describe("by a locale", () => {
    const sorted = async (words, flags) => {
      const lines = words.map((word) => `w=${word}`);
      return (await linesAfter(lines, chain(`sort ${flags} w`))).map((line) => line.slice(2));
    };

    it("orders text as the language does", async () => {
      const words = ["zon", "ära", "Bok", "arm"];
      expect(await sorted(words, "--locale de -f")).to.eql(["ära", "arm", "Bok", "zon"]);
      expect(await sorted(words, "--locale sv -f")).to.eql(["arm", "Bok", "zon", "ära"]);
      expect(await sorted(words, "--locale sv -r")).to.eql(["ära", "zon", "Bok", "arm"]);
    });

    it("goes with caseless and natural order", async () => {
      expect(await sorted(["É", "f", "é"], "--locale fr -f")).to.eql(["é", "É", "f"]);
      expect(await sorted(["É", "f", "é"], "--locale fr -c")).to.eql(["É", "é", "f"]);
      expect(await sorted(["é10", "f", "é9"], "--locale fr -t")).to.eql(["é9", "é10", "f"]);
    });

    it("leaves numbers to their size, and records without the field to the end", async () => {
      const lines = ["w=é,n=9", "n=1", "w=f,n=1", "w=é,n=10"];
      expect(await linesAfter(lines, chain("sort --locale fr -f w -nr n"))).to.eql([
        "w=é,n=10",
        "w=é,n=9",
        "w=f,n=1",
        "n=1",
      ]);
    });

    it("refuses a language that is not known", () => {
      for (const locale of ["zz", "fr_FR"]) {
        expect(() => sort({ by: ["w"], locale })).to.throw("language tag");
      }
    });
  });

  it("takes a flag in two words", async () => {
    expect(await linesAfter(["x=9", "x=10"], chain("sort -n -r x"))).to.eql(["x=10", "x=9"]);
  });
});
