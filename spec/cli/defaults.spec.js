import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { useFolder } from "../support/streams.js";
import { runHere } from "./in-process.js";

describe(".mlrrc", () => {
  const inFolder = useFolder();

  function runWith({ home = "", here = "" }, words, env = {}) {
    mkdirSync(inFolder("home"), { recursive: true });
    writeFileSync(inFolder("home/.mlrrc"), home);
    writeFileSync(inFolder(".mlrrc"), here);
    const variables = { HOME: inFolder("home"), MLRRC: undefined, ...env };
    return runHere(words, { input: ["a,b\n1,2\n"], cwd: inFolder(), env: variables });
  }

  it("applies the home folder's, then this folder's, then the command line", async () => {
    const files = { home: "# mine\nicsv\n--ofs ;\nops=/ # odd\n", here: "ofs = |\r\nors lflf\r\n" };
    expect((await runWith(files, "--ors ! cat")).stdout).to.equal("a/1|b/2!");
  });

  it("may hold a flag for --follow without failing other jobs", async () => {
    const { stdout } = await runWith({ here: "follow-interval 500\n" }, "--icsv cat");
    expect(stdout).to.equal("a=1,b=2\n");
  });

  it("reads the XDG file between the home folder's and this folder's", async () => {
    for (const [folder, separator] of [
      ["home/.config", ":"],
      ["xdg", "/"],
    ]) {
      mkdirSync(inFolder(`${folder}/miller`), { recursive: true });
      writeFileSync(inFolder(`${folder}/miller/mlrrc`), `ops ${separator}\nofs ?\n`);
    }
    const files = { home: "icsv\nops !\n", here: "ofs ;\n" };
    expect((await runWith(files, "cat")).stdout).to.equal("a:1;b:2\n");
    const env = { XDG_CONFIG_HOME: inFolder("xdg") };
    expect((await runWith(files, "cat", env)).stdout).to.equal("a/1;b/2\n");
  });

  it("lets a flag that names JSON Lines undo the layout set before it, but not after it", async () => {
    const files = { here: "csv\njvstack\njlistwrap\n" };
    const outputOf = async (flags) => (await runWith(files, `${flags} cut -f a`)).stdout;
    expect(await outputOf("--ojsonl")).to.equal('{"a": 1}\n');
    expect(await outputOf("--c2l")).to.equal('{"a": 1}\n');
    expect(await outputOf("--ojsonl --jvstack")).to.equal('{\n  "a": 1\n}\n');
  });

  it("cannot name a file for -I to replace", async () => {
    for (const name of ["precious", "mine"]) writeFileSync(inFolder(name), "x=1\n");
    const { stderr } = await runWith({ here: "from precious" }, "-I nothing mine");
    expect(stderr).to.include("the files that .mlrrc names");
    expect(readFileSync(inFolder("precious"), "utf8")).to.equal("x=1\n");
  });

  it("reads only the file of MLRRC, or none", async () => {
    writeFileSync(inFolder("other"), "c2t");
    const outputOf = async (words, env) => (await runWith({ here: "c2j" }, words, env)).stdout;
    expect(await outputOf("cat", { MLRRC: "other" })).to.equal("a\tb\n1\t2\n");
    expect(await outputOf("--icsv cat", { MLRRC: "missing" })).to.equal("a=1,b=2\n");
    expect(await outputOf("--icsv --norc cat")).to.equal("a=1,b=2\n");
  });

  it("applies all parts of the chosen profile, and does not parse the others", async () => {
    const here = "icsv\n[ t ] # tabs\notsv\n[broken]\nnonsense\n[t]\nho\n";
    expect((await runWith({ here }, "-P t cat")).stdout).to.equal("1\t2\n");
    expect((await runWith({ here }, "cat")).stdout).to.equal("a=1,b=2\n");
    expect((await runWith({ here }, "-P brokn cat")).stderr).to.include('Did you mean "broken"?');
    expect((await runWith({ here }, "-P broken cat")).stderr).to.include(".mlrrc, line 5: ");
    expect((await runWith({ here }, "-P t --norc cat")).stderr).to.include(
      "--profile needs .mlrrc",
    );
  });

  for (const here of [
    "prepipe cat",
    "--prepipex=cat",
    "csv --load=f.mlr",
    "-cI",
    "rejects r",
    "output-dir out",
    "cluster redis://127.0.0.1:1",
    "-P p",
  ]) {
    it(`refuses ${here}`, async () => {
      const { status, stderr } = await runWith({ here }, "cat");
      expect(status).to.equal(1);
      expect(stderr).to.match(/\.mlrrc, line 1: \S+ is allowed only on the command line/);
    });
  }

  it("allows a fixed prepipe", async () => {
    expect((await runWith({ here: "prepipe-gunzip" }, "-n cat")).status).to.equal(0);
  });

  it("does not stand in the way of help when it is broken", async () => {
    expect((await runWith({ here: "nonsense" }, "help mlrrc")).stdout).to.include("MLRRC");
  });
});

describe("the environment", () => {
  const input = ["a=0.25\n"];

  it("gives the format of floats, under --ofmt", async () => {
    const options = { input, env: { MLR_OFMT: "%.3f" } };
    expect((await runHere("put '$a *= 2'", options)).stdout).to.equal("a=0.500\n");
    expect((await runHere("--ofmtf 1 put '$a *= 2'", options)).stdout).to.equal("a=0.5\n");
  });

  it("can forbid the shell", async () => {
    const statusWith = async (MLR_NO_SHELL) =>
      (await runHere("--prepipe cat cat", { input, env: { MLR_NO_SHELL } })).status;
    expect([await statusWith("1"), await statusWith("false")]).to.deep.equal([1, 0]);
  });

  const PLAIN = "a=0.25\n";
  const COLORED = "\x1b[1m\x1b[4ma\x1b[0m=0.25\x1b[0m\n";
  for (const [words, isTTY, env, output] of [
    ["cat", true, { TERM: "xterm" }, COLORED],
    ["cat", false, { TERM: "xterm" }, PLAIN],
    ["cat", true, { TERM: "dumb" }, PLAIN],
    ["cat", true, { TERM: "xterm", NO_COLOR: "1" }, PLAIN],
    ["-M cat", true, { TERM: "xterm" }, PLAIN],
    ["-C cat", false, { MLR_NO_COLOR: "true" }, COLORED],
    [
      "cat",
      false,
      { MLR_ALWAYS_COLOR: "true", MLR_KEY_COLOR: "3" },
      "\x1b[0;33ma\x1b[0m=0.25\x1b[0m\n",
    ],
  ]) {
    it(`colours ${words} by ${JSON.stringify({ isTTY, ...env })}`, async () => {
      expect((await runHere(words, { input, isTTY, env })).stdout).to.equal(output);
    });
  }
});
