import { expect } from "chai";
import { readRecutils, writeRecutils } from "millrace";
import { textFrom } from "../support/properties.js";
import { collect, failureOf, textOf } from "../support/streams.js";
import { itReadsAnyText, itRoundTrips, plainNames, recordsOf } from "./format-checks.js";

describe("recutils", () => {
  it("reads numbers, repeated names and both kinds of continuation", async () => {
    const text = "n: 2\nn: 3\nnote: a\n+ b\n+\n+c \\\nd\n\n\n%doc:\n+ text\n";
    expect(await collect([text], readRecutils())).to.eql([
      { n: 2, n_2: 3, note: "a\nb\n\nc d" },
      { "%doc": "text" },
    ]);
  });

  it("names the option that skips comments", async () => {
    const error = await failureOf(collect(["a: 1\n\n# note\n"], readRecutils()));
    expect(error).to.include({ code: "BAD_RECORD", line: 3 });
    expect(error.message).to.contain("--skip-comments");
  });

  it("reports a continuation of nothing", async () => {
    const error = await failureOf(collect(["a: 1\n\n+ more\n"], readRecutils()));
    expect(error).to.include({ code: "BAD_RECORD", line: 3, text: "+ more" });
  });

  it("writes continuation lines, and a blank line after each record", async () => {
    expect(await textOf([{ a: "x\ny", b: "" }, { a: 2 }], writeRecutils())).to.equal(
      "a: x\n+ y\nb: \n\na: 2\n\n",
    );
  });

  itRoundTrips(writeRecutils, readRecutils, recordsOf(plainNames, textFrom([..."a +:\\\n王"])));
  itReadsAnyText(readRecutils, ["a:", "\n+", "\\", ": "]);
});
