import { expect } from "chai";
import { command, readPprint, writePprint } from "millrace";
import { textFrom } from "../../support/properties.js";
import { collect, failureOf, textOf } from "../../support/streams.js";
import { itReadsAnyText, itRoundTrips, plainNames, recordsOf } from "../format-checks.js";

const lines = (...each) => `${each.join("\n")}\n`;

describe("PPRINT", () => {
  const records = [
    { item: "nut", count: 120 },
    { item: "washer", count: "" },
  ];

  describe("output", () => {
    it("pads all columns but the last, and writes a dash for an empty value", async () => {
      expect(await textOf(records, writePprint())).to.equal(
        lines("item   count", "nut    120", "washer -"),
      );
    });

    it("starts a new table when the names change, and after an empty record", async () => {
      expect(await textOf([{}, { a: 1 }, {}, {}, { a: 2 }, { b: 3 }], writePprint())).to.equal(
        lines("a", "1", "", "a", "2", "", "b", "3"),
      );
    });

    it("leaves out the header", async () => {
      expect(await textOf(records, writePprint({ header: false }))).to.equal(
        lines("nut    120", "washer -"),
      );
    });

    it("aligns all cells to the right", async () => {
      expect(await textOf(records, writePprint({ rightAlign: true }))).to.equal(
        lines("  item count", "   nut   120", "washer     -"),
      );
    });

    it("aligns numbers to the right, and the name over nothing but numbers", async () => {
      const mixed = [
        { n: 100, m: "none" },
        { n: 2, m: 3 },
      ];
      expect(await textOf(mixed, writePprint({ rightAlignNumbers: true }))).to.equal(
        lines("  n m", "100 none", "  2    3"),
      );
    });

    it("draws bars", async () => {
      const rule = "+--------+-------+";
      expect(await textOf(records, writePprint({ barred: true }))).to.equal(
        lines(rule, "| item   | count |", rule, "| nut    | 120   |", "| washer |       |", rule),
      );
    });

    it("draws bars with box-drawing characters", async () => {
      expect(await textOf([{ a: 1, b: 2 }], writePprint({ barredUnicode: true }))).to.equal(
        lines("┌───┬───┐", "│ a │ b │", "├───┼───┤", "│ 1 │ 2 │", "└───┴───┘"),
      );
    });

    it("aligns by display width", async () => {
      const wide = ["東京", "e\u0301", "👨‍👩‍👧", "да"].map((a) => ({ a, b: 1 }));
      expect(await textOf(wide, writePprint())).to.equal(
        lines("a    b", "東京 1", "e\u0301    1", "👨‍👩‍👧   1", "да   1"),
      );
    });

    it("gives out a long table in pieces, all of one width", async () => {
      const many = Array.from({ length: 9000 }, (_, n) => ({
        a: n === 8999 ? "x".repeat(99) : n,
        n,
      }));
      const pieces = await collect(many, writePprint());
      expect(pieces.length).to.be.above(2);
      expect(pieces.join("")).to.equal(
        lines(...[{ a: "a", n: "n" }, ...many].map(({ a, n }) => `${String(a).padEnd(99)} ${n}`)),
      );
    });
  });

  describe("input", () => {
    it("takes a dash as empty, and a blank line as the end of a table", async () => {
      expect(await collect([lines(" a  b", " -  -1", "  ", "c", "x")], readPprint())).to.eql([
        { a: "", b: -1 },
        { c: "x" },
      ]);
    });

    it("knows a barred table, whose cells may hold spaces", async () => {
      const text = lines("+---+---+", "| a | b c |", "+---+---+", "| x y |  |", "+---+---+");
      expect(await collect([text], readPprint())).to.eql([{ a: "x y", "b c": "" }]);
    });

    it("takes tight bars as such only when told to", async () => {
      const text = lines("|a|b|", "|1|2|");
      expect(await collect([text], readPprint({ barred: true }))).to.eql([{ a: 1, b: 2 }]);
      expect(await collect([text], readPprint())).to.eql([{ "|a|b|": "|1|2|" }]);
    });

    it("names the line that does not fit the header", async () => {
      const error = await failureOf(collect([lines("a b", "1 2", "3")], readPprint()));
      expect(error).to.include({ code: "BAD_RECORD", line: 3, text: "3" });
    });

    it("cuts at given widths in characters, and passes over underlines", async () => {
      const text = lines("id town  zip", "-- ----- ---", "1  L😀 A  900", "2  Rome", "-  -     -");
      expect(await collect([text], readPprint({ fixed: [3, 6] }))).to.eql([
        { id: 1, town: "L😀 A", zip: 900 },
        { id: 2, town: "Rome", zip: "" },
        { id: "", town: "", zip: "" },
      ]);
    });

    for (const [fixed, header, row, expected] of [
      ["left-align", "a    b c", "x y  1 2 3", { a: "x y", b: 1, c: "2 3" }],
      ["left-align-multi-word", "a b   c", "x y z 1", { "a b": "x y z", c: 1 }],
      ["right-align", "   a b   c", " x y 1 2 3", { a: "x y", b: 1, c: "2 3" }],
      ["right-align-multi-word", "  a b   c", "x y z 1 2", { "a b": "x y z", c: "1 2" }],
    ]) {
      it(`finds the columns from the header with ${fixed}`, async () => {
        expect(await collect([lines(header, row)], readPprint({ fixed }))).to.eql([expected]);
      });
    }

    it("refuses a layout that it does not know", () => {
      expect(() => command("--ipprint --fixed 3,4 cat")).to.throw("widths:N,N");
      expect(() => readPprint({ fixed: [0] })).to.throw("1 or more");
    });
  });

  itRoundTrips(writePprint, readPprint, recordsOf(plainNames, textFrom([...'a,"王'])));
  const spaced = textFrom([..."a -王"]).map((text) => text.trim());
  for (const style of ["barred", "barredUnicode"]) {
    const write = () => writePprint({ [style]: true });
    itRoundTrips(write, readPprint, recordsOf(plainNames, spaced), style);
  }
  itReadsAnyText(readPprint, ["|", "| ", " |", "+-", "-", "│"]);

  describe("of fixed widths", () => {
    itReadsAnyText(readPprint, ["--", "  ", "="], { fixed: "right-align-multi-word" });
  });
});
