import { expect } from "chai";
import { runHere } from "../in-process.js";

async function json(words, options) {
  const { status, stdout, stderr } = await runHere(words, options);
  expect([status, stderr]).to.deep.equal([0, ""]);
  return JSON.parse(stdout);
}

describe("help --as-json", () => {
  it("has every verb, function and keyword that the text help lists, and the flags", async () => {
    const catalog = await json("help --as-json");
    expect(catalog).to.include({ mlr_version: "6.21.0", catalog_schema_version: 1 });
    for (const kind of ["verbs", "functions", "keywords"]) {
      const listed = (await runHere(`help list-${kind}`)).stdout.trim().split("\n");
      expect([...new Set(catalog[kind].map(({ name }) => name))]).to.have.members(listed);
    }
    expect(catalog.flags.map(({ name }) => name)).to.include.members(["--icsv", "--c2j", "-I"]);
  });

  it("has an index with one summary for each name", async () => {
    const index = await json("help --as-json --index");
    expect(index[0]).to.have.keys("kind", "name", "summary").and.include({ name: "altkv" });
    expect(index.filter(({ summary }) => !summary)).to.deep.equal([]);
    expect(new Set(index.map(({ kind, name }) => `${kind} ${name}`)).size).to.equal(index.length);
  });

  it("gives the flags of verbs with their types", async () => {
    const [head, put, summary] = await json("help verb head put summary --as-json");
    const flag = ({ options }, name) => options.find((option) => option.flag === name);
    expect(flag(head, "-n")).to.include({ arg: "{n}", type: "int" });
    expect(flag(head, "-g")).to.include({ type: "csv-list" });
    expect(flag(put, "-q")).to.include({ type: "bool" });
    expect(flag(summary, "-a").type).to.equal("enum");
    expect(flag(summary, "-a").values).to.include.members(["mean", "minlen"]);
    expect(`${head.usage_text}\n`).to.equal((await runHere("head --help")).stdout);
  });

  it("gives functions and flags by name", async () => {
    const [splitax] = await json("help function splitax --as-json");
    expect(splitax.arity).to.deep.equal({ min: 2, max: 2 });
    const [ifs] = await json("help flag --ifs --as-json");
    expect(ifs).to.include({ name: "--ifs", type: "string" });
  });

  it("is turned on by MLR_HELP_JSON, which leaves the guides as text", async () => {
    const env = { MLR_HELP_JSON: "1" };
    expect((await json("help keyword ENV", { env }))[0].name).to.equal("ENV");
    expect((await runHere("help mlrrc", { env })).stdout).to.match(/^\.mlrrc\n/);
  });

  it("fails for an unknown name, and for a guide", async () => {
    expect((await runHere("help verb sortt --as-json")).stderr).to.include('Did you mean "sort"?');
    expect((await runHere("help mlrrc --as-json")).stderr).to.include("has no JSON form");
  });
});
