import { cpSync } from "node:fs";
import { expect } from "chai";
import { BYTE_TOOLS } from "../../build/cli/auxiliary/index.js";
import { exampleOf } from "../../build/cli/help/flag-examples.js";
import { FIRST_WORDS } from "../../build/cli/help/guides.js";
import { mainFlags } from "../../build/cli/help/main-flag-list.js";
import { topics } from "../../build/cli/help/topics.js";
import { parseCommandLine } from "../../build/command/command-line.js";
import { VERBS } from "../../build/command/verb-chain.js";
import { splitWords } from "../../build/command/words.js";
import { FUNCTIONS } from "../../build/dsl/functions/index.js";
import { KEYWORDS } from "../../build/dsl/keywords.js";
import { READERS, WRITERS } from "../../build/formats/choice.js";
import { fixture, useFolder } from "../support/streams.js";
import { runHere } from "./in-process.js";

describe("help", () => {
  const inFolder = useFolder();

  it("has sentences for every definition", () => {
    const texts = [...VERBS, ...READERS, ...WRITERS].flatMap(
      ({ summary, options, shortcuts = [] }) => [
        summary,
        ...[...Object.values(options), ...shortcuts].map(({ help }) => help),
      ],
    );
    texts.push(...[...FUNCTIONS, ...KEYWORDS, ...mainFlags()].map(({ help }) => help));
    expect(texts.filter((text) => !/^\S.*[.)]$/s.test(text))).to.deep.equal([]);
    expect(FUNCTIONS.filter(({ examples }) => examples.length === 0)).to.deep.equal([]);
  });

  it("has an example for every verb that runs without a warning", async () => {
    cpSync(fixture(""), inFolder("fixtures"), { recursive: true });
    for (const { name, example } of VERBS) {
      expect(splitWords(example)).to.include(name);
      const words = `--c2p --from fixtures/orders.csv ${example}`;
      expect(await runHere(words, { cwd: inFolder() }), example).to.include({
        status: 0,
        stderr: "",
      });
    }
  });

  it("has an example for every main flag that uses it and parses", () => {
    const isNoPlainJob = /^(repl|-s|--s-no)|--(help|version|list-color|files)/;
    for (const entry of mainFlags()) {
      const words = splitWords(exampleOf(entry));
      expect(words).to.include(entry.flags[0]);
      if (!isNoPlainJob.test(words.join(" "))) expect(() => parseCommandLine(words)).to.not.throw();
    }
  });

  it("fits every topic in 80 columns, but for code that cannot be broken", async () => {
    for (const { name } of topics().filter(({ argument }) => !argument)) {
      const { status, stdout } = await runHere(["help", name]);
      expect([status, stdout.trim() !== ""], name).to.deep.equal([0, true]);
      const tooLong = stdout
        .split("\n")
        .filter((line) => line.length > 80 && !/^ {2,4}\S/.test(line));
      expect(tooLong, name).to.deep.equal([]);
    }
  });

  for (const [words, ...parts] of [
    ["--help", "Usage: millrace [main flags] verb", "stats1"],
    ["--icsv cat then sort --help", "-nr, ", "holds all records", "millrace --c2p --from"],
    ["help verb head", "-n {n}", "Default: 10."],
    ["termcvt -h", "--lf2crlf"],
    ["help function strlen", "strlen  (string, 1 argument)", " gives "],
    ["help keyword NR", "NR\n"],
    ["help flag --ofmt", "--ofmt {format}", "--ofmt %.2f cat"],
    ["help sec2gmt", "Usage: millrace sec2gmt", "sec2gmt  (time"],
    ["help find map", "mapdiff  (", "--mmap"],
    ["help list-functions-in-class hashing", "md5\n"],
    ["-l", "altkv\nbar\n"],
    ["help type-arithmetic-info", "(absent) | 1         2.5"],
    ["--list-color-names", "orchid"],
  ]) {
    it(`answers ${words}`, async () => {
      const { status, stdout } = await runHere(words);
      expect(status).to.equal(0);
      for (const part of parts) expect(stdout).to.include(part);
    });
  }

  it("answers help with the name of any tool", async () => {
    const listings = ["help", "version", "aux-list"];
    const tools = Object.keys({ ...FIRST_WORDS, ...BYTE_TOOLS });
    for (const name of tools.filter((tool) => !listings.includes(tool))) {
      const { status, stdout } = await runHere(["help", name]);
      expect(status, name).to.equal(0);
      expect(stdout).to.include(`Usage: millrace ${name}`);
    }
  });

  it("suggests a name for a mistyped one", async () => {
    const { status, stderr } = await runHere("help function strlne");
    expect([status, stderr]).to.deep.equal([
      1,
      'millrace: there is no function "strlne"\nDid you mean "strlen"?\n',
    ]);
  });
});
