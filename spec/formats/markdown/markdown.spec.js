import { expect } from "chai";
import { command, readMarkdown, writeMarkdown } from "millrace";
import { textFrom } from "../../support/properties.js";
import { collect, textOf } from "../../support/streams.js";
import { itReadsAnyText, itRoundTrips, outcomeOf, recordsOf } from "../format-checks.js";

describe("Markdown", () => {
  it("reads tables with or without outer bars, whatever their alignment", async () => {
    const text = "| a | b |\n|:--|--:|\n| 1 |  |\n\nc | d\n- | -\nx\\|y | 2\n";
    expect(await collect([text], readMarkdown())).to.eql([
      { a: 1, b: "" },
      { c: "x|y", d: 2 },
    ]);
  });

  it("keeps a row of dashes below the header's rule", async () => {
    expect(await collect(["| a |\n| --- |\n| --- |\n"], readMarkdown())).to.eql([{ a: "---" }]);
  });

  it("reports prose as a bad record", async () => {
    const { records, bad } = await outcomeOf(["# Title\n| a |\n| - |\n| 1 |\n"], readMarkdown);
    expect(records).to.eql([{ a: 1 }]);
    expect(bad).to.have.length(1);
    expect(bad[0]).to.include({ line: 1, text: "# Title" });
  });

  it("writes a new table when the names change", async () => {
    expect(await textOf([{ a: 1 }, {}, { a: "" }, { b: 2 }], writeMarkdown())).to.equal(
      "| a |\n| --- |\n| 1 |\n|  |\n\n| b |\n| --- |\n| 2 |\n",
    );
  });

  it("escapes what would break the table", async () => {
    expect(await textOf([{ "a|b": "x\r\ny\\|z\\w" }], writeMarkdown())).to.equal(
      "| a\\|b |\n| --- |\n| x<br>y\\\\\\|z\\w |\n",
    );
  });

  it("marks the columns that start with a number", async () => {
    expect(await textOf([{ a: "x", n: 1 }], writeMarkdown({ rightAlignNumbers: true }))).to.equal(
      "| a | n |\n| --- | ---: |\n| x | 1 |\n",
    );
  });

  it("pads columns, to the right if they hold only numbers", async () => {
    const text = "| a | n |\n|-|-|\n| 1 | 2 |\n| 東京 | 3 |\n";
    expect(await textOf([text], command("--md-aligned --right-align-numeric cat"))).to.equal(
      "| a    |    n |\n| ---  | ---: |\n| 1    |    2 |\n| 東京 |    3 |\n",
    );
  });

  const cells = textFrom([..."a |\\-:王"]).map((text) => text.trim());
  itRoundTrips(writeMarkdown, readMarkdown, recordsOf(cells, cells));
  const aligned = () => writeMarkdown({ aligned: true });
  itRoundTrips(aligned, readMarkdown, recordsOf(cells, cells), "aligned");
  itReadsAnyText(readMarkdown, ["|", "| ", "\\", "---", ":"]);
});
