import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { useFolder } from "../support/streams.js";
import { runHere } from "./in-process.js";

describe("the tools for bytes", () => {
  const inFolder = useFolder();

  for (const [words, input, output] of [
    ["lecat --mono", "é\r\nb\r", "é[CR][LF]\nb[CR]"],
    ["termcvt --crlf2lf", "a\r\nb\rc\r", "a\nb\rc\r"],
    ["termcvt --cr2crlf", "é\rb", "é\r\nb"],
    ["unhex", "c3 0xA9\n\ta 21", "é\n!"],
    [
      "hex",
      "0123456789abcdef\n",
      "00000000: 30 31 32 33  34 35 36 37  38 39 61 62  63 64 65 66 |0123456789abcdef|\n" +
        `00000010: ${"0a".padEnd(51)}|.|\n`,
    ],
  ]) {
    it(`runs ${words}, however its input is cut`, async () => {
      const bytes = Buffer.from(input);
      for (const chunks of [[bytes], oneAtATime(bytes)]) {
        expect((await runHere(words, { input: chunks })).stdout).to.equal(output);
      }
    });
  }

  it("converts line ends in place", async () => {
    writeFileSync(inFolder("a"), "x\ny\n");
    await runHere(["termcvt", "-I", "--lf2crlf", inFolder("a")]);
    expect(readFileSync(inFolder("a"), "utf8")).to.equal("x\r\ny\r\n");
  });

  it("names what it cannot use", async () => {
    expect((await runHere("unhex", { input: ["4g "] })).stderr).to.include('"4g" is not a byte');
    expect((await runHere("termcvt")).stderr).to.include("--lf2crlf");
    expect((await runHere("hex missing")).stderr).to.include("missing: cannot read: no such file");
  });
});

/** With pauses, or the stream would join the bytes again. */
async function* oneAtATime(bytes) {
  for (const byte of bytes) {
    yield Buffer.of(byte);
    await new Promise(setImmediate);
  }
}
