import { expect } from "chai";
import iconv from "iconv-lite";
import { readFileSync, writeFileSync } from "node:fs";
import { readFiles } from "millrace";
import { useFolder } from "../support/streams.js";
import { runHere } from "./in-process.js";

const MESSY = iconv.encode(
  `Lager März;;;\n\nLand;Größe, netto;Ana's Preis;Tag\nNA;1.200,5;3 €;14.03.2026\nNO;NA;4,5 €;02.03.2026\nSumme;1.200,5;7,5 €;\n`,
  "windows-1252",
);
const RECORDS = [
  { Land: "NA", "Größe, netto": 1200.5, "Ana's Preis": 3, Tag: "2026-03-14" },
  { Land: "NO", "Größe, netto": "", "Ana's Preis": 4.5, Tag: "2026-03-02" },
];

describe("millrace inspect", () => {
  const inFolder = useFolder();
  const run = (words, input) => runHere(words, { cwd: inFolder(), input });
  const lineAfter = (heading, text) => new RegExp(`^${heading}:\\n +(.*)`, "m").exec(text)[1];

  beforeEach(() => writeFileSync(inFolder("my export.csv"), MESSY));

  it("shows the findings and the type of each column", async () => {
    const { status, stdout, stderr } = await run(["inspect", "my export.csv"]);
    expect({ status, stderr }).to.eql({ status: 0, stderr: "" });
    expect(stdout).to.contain("my export.csv: csv, 2 records\n  the encoding is windows-1252");
    expect(stdout).to.match(
      /Land +string +0 +NA\n +Größe, netto +float +1 +1200.5\n.*\n +Tag +date/,
    );
  });

  it("prints a command and options that read the file without --auto", async () => {
    const { stdout } = await run(["inspect", "my export.csv"]);
    const job = await run(lineAfter("Command", stdout).replace("millrace ", ""));
    expect(job.stderr).to.equal("");
    expect(JSON.parse(job.stdout)).to.eql(RECORDS);
    const call = new Function("readFiles", `return ${lineAfter("In a program", stdout)}`);
    expect(await call((name, options) => readFiles(inFolder(name), options)).toArray()).to.eql(
      RECORDS,
    );
  });

  it("says what it cannot tell, takes flags, and reads standard input", async () => {
    const input = ["k,day\na,02/03/2026\n"];
    expect(lineAfter("Cannot tell", (await run("inspect", input)).stdout)).to.contain("line 2");
    const { stdout } = await run("inspect --date-order dmy", input);
    expect(lineAfter("Flags", stdout)).to.equal("--icsv --types day=date --date-order dmy");
  });

  it("fails for a file that is not there", async () => {
    expect(await run("inspect none.csv")).to.include({ status: 1, stdout: "" });
  });
});

describe("--auto in the command", () => {
  const inFolder = useFolder();
  const run = (words, input) => runHere(words, { cwd: inFolder(), input });

  it("writes the format that it reads, from a file or a pipe, also to side files", async () => {
    writeFileSync(inFolder("in"), "a\tb\n1\t2\n");
    for (const [words, input] of [["--auto tee out in"], ["--auto tee out", ["a\tb\n1\t2\n"]]]) {
      const job = await run(words, input);
      expect(job).to.eql({ status: 0, stdout: "a\tb\n1\t2\n", stderr: "" });
      expect(readFileSync(inFolder("out"), "utf8")).to.equal("a\tb\n1\t2\n");
    }
  });

  it("writes each file back in its own format under -I", async () => {
    writeFileSync(inFolder("a"), "k;v\nx;1,5\n");
    writeFileSync(inFolder("b"), '{"v": 2}\n');
    await run("-I --auto put '$v += 1' a b");
    expect(readFileSync(inFolder("a"), "utf8")).to.equal("k,v\nx,2.5\n");
    expect(readFileSync(inFolder("b"), "utf8")).to.equal('{"v": 3}\n');
  });

  it("guesses for the left file of a join by itself", async () => {
    writeFileSync(inFolder("left"), "k;v\nx;1,5\n");
    const { stdout } = await run("--auto join -j k -f left", ['{"k": "x"}\n']);
    expect(stdout).to.equal('{"k": "x", "v": 1.5}\n');
  });

  it("gives the same when the file is read in parts", async () => {
    writeFileSync(
      inFolder("in"),
      `Stock list\nk;v\n${"wild rice;1,5\n".repeat(30_000)}Total;45.000\n`,
    );
    const { stdout, stderr } = await run(
      "--auto --threads 1 --part-size 50000 stats1 -a sum -f v in",
    );
    expect(stdout).to.equal("v_sum\n45000\n");
    expect(stderr).to.contain("line 30003: passed over the footer");
  });
});
