import { expect } from "chai";
import fc from "fast-check";
import { readNidx, writeNidx } from "millrace";
import { collect, textOf } from "../support/streams.js";
import { itReadsAnyText, itRoundTrips, plainNames } from "./format-checks.js";

describe("NIDX", () => {
  const valuesIn = async (text, options) =>
    (await collect([text], readNidx(options))).map(Object.values);

  it("cuts at runs of spaces and tabs, and names fields by position", async () => {
    expect(await collect(["a \t b\t3\n\nc\n"], readNidx())).to.eql([
      { 1: "a", 2: "b", 3: 3 },
      {},
      { 1: "c" },
    ]);
  });

  it("keeps empty fields unless separators may repeat", async () => {
    expect(await valuesIn("::a::::b::", { separator: "::" })).to.eql([["", "a", "", "b", ""]]);
    expect(await valuesIn("::a::::b::", { separator: "::", repeatSeparator: true })).to.eql([
      ["a", "b"],
    ]);
    expect(await valuesIn("  a b ", { repeatSeparator: true })).to.eql([["a", "b"]]);
  });

  it("cuts at a regex, within one line and never at an empty match", async () => {
    expect(await valuesIn("a1😀b22c\nd", { separatorRegex: "[0-9]*" })).to.eql([
      ["a", "😀b", "c"],
      ["d"],
    ]);
    expect(await valuesIn("a b\nc", { separatorRegex: /\s+/ })).to.eql([["a", "b"], ["c"]]);
  });

  it("writes values alone", async () => {
    expect(await textOf([{ a: 1, b: "x" }, {}], writeNidx())).to.equal("1 x\n\n");
  });

  it("writes one separator for a run that it read", async () => {
    const reader = readNidx({ separator: " ", repeatSeparator: true });
    expect(await textOf(["a   1.50\n"], reader, writeNidx())).to.equal("a 1.50\n");
  });

  const named = (values) => Object.fromEntries(values.map((value, at) => [at + 1, value]));
  itRoundTrips(writeNidx, readNidx, fc.array(fc.array(plainNames).map(named)));
  itReadsAnyText(readNidx, ["\t", ";"]);

  describe("with a regex", () => {
    itReadsAnyText(readNidx, [";", ";;"], { separatorRegex: ";*" });
  });
});
