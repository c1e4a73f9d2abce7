import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import { VERBS } from "../../build/command/verb-chain.js";
import { ROOT } from "../support/doc-examples.js";
import { typeErrorsIn } from "../support/type-check.js";
import { runHere } from "./in-process.js";

const ORDERS = "fixtures/orders.csv";
const INPUT = "a;b.c\n1.50;x\n";

const VERB_EXAMPLES = VERBS.map(({ name, example }) => {
  const seed = /^(bootstrap|sample|shuffle)/.test(name) ? "--seed 1 " : "";
  return `${seed}--c2p --from ${ORDERS} ${example}`;
});

const OTHER_JOBS = [
  "--icsv --ifs semicolon --ojson cat",
  `--c2l --ofmt %.2f put -s n=3 '$x = $rate / @n' then head -n 2 ${ORDERS} ${ORDERS}`,
  "--auto sort -nr ms fixtures/events.jsonl",
  "--auto --oxtab cat fixtures/messy/export.csv",
  "--ilog combined --opprint --barred count -g status fixtures/access.log",
  `--c2l put -q 'tee > $shape . ".out", $*' ${ORDERS}`,
  `--c2p windowed -n 3 'sort -nr rate then head -n 1' ${ORDERS}`,
  `-n put 'end { print system("echo hello") }'`,
  "--igen --gen-stop 3 --ojson cat",
  String.raw`--csv put '$x = "\"); process.exit(3); // \\"' then label "it's,__proto__" ${ORDERS}`,
  `--csv rename id,__proto__ then fill-empty -v '\${process.exit(3)}"\\' ${ORDERS}`,
];

describe("--show-code", () => {
  const programs = [];
  let project;

  before(() => {
    project = fs.mkdtempSync(join(tmpdir(), "millrace-code-"));
    fs.mkdirSync(join(project, "node_modules"));
    fs.symlinkSync(ROOT, join(project, "node_modules/millrace"), "junction");
  });
  after(() => fs.rmSync(project, { recursive: true }));

  function newFolder() {
    const folder = fs.mkdtempSync(join(project, "job-"));
    fs.symlinkSync(join(ROOT, "fixtures"), join(folder, "fixtures"), "junction");
    return folder;
  }

  function filesWrittenIn(folder) {
    return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesWrittenIn(path);
      return entry.isFile() ? [[entry.name, fs.readFileSync(path, "utf8")]] : [];
    });
  }

  for (const [index, words] of [...new Set([...VERB_EXAMPLES, ...OTHER_JOBS])].entries()) {
    it(`prints a program that does what this does: ${words}`, async () => {
      const [ofCommand, ofProgram] = [newFolder(), newFolder()];
      const expected = await runHere(words, { cwd: ofCommand, input: [INPUT] });
      expect(expected.status, expected.stderr).to.equal(0);

      const shown = await runHere(`--show-code ${words}`, { cwd: ofProgram });
      expect(shown.status, shown.stderr).to.equal(0);
      expect(filesWrittenIn(ofProgram)).to.deep.equal([]);

      const path = join(project, `job-${index}`);
      for (const extension of [".mjs", ".mts"]) fs.writeFileSync(path + extension, shown.stdout);
      programs.push(`${path}.mts`);
      const options = { cwd: ofProgram, input: INPUT, encoding: "utf8", stdio: "pipe" };
      expect(execFileSync(process.execPath, [`${path}.mjs`], options)).to.equal(expected.stdout);
      expect(filesWrittenIn(ofProgram)).to.deep.equal(filesWrittenIn(ofCommand));
    });
  }

  it("prints programs that pass a strict type check", function () {
    this.timeout(180_000);
    expect(programs.length).to.be.above(0);
    expect(typeErrorsIn(programs)).to.deep.equal([]);
  });

  for (const [words, message] of [
    [`--csv head -n 1 then cut ${ORDERS}`, "cut: fields (-f) or regex is required"],
    [`--csv -I cat ${ORDERS}`, "--show-code has no code for -I"],
    ["--auto cat", "--auto without a file to look at"],
    [`--sandbox --csv put -f ${ORDERS}`, "the sandbox does not allow"],
  ]) {
    it(`refuses ${words}`, async () => {
      const { status, stdout, stderr } = await runHere(`--show-code ${words}`);
      expect({ status, stdout }).to.deep.equal({ status: 1, stdout: "" });
      expect(stderr).to.include(message);
    });
  }
});
