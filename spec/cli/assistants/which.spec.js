import { expect } from "chai";
import { runHere } from "../in-process.js";

describe("which", () => {
  for (const [query, name] of [
    ["join two files on a key", "join"],
    ["sorting by a number", "sort"],
    ["remove duplicate rows", "uniq"],
    ["rename columns", "rename"],
    ["**", "**"],
  ]) {
    it(`puts ${name} first for "${query}"`, async () => {
      const { status, stdout } = await runHere(["which", query]);
      const [first] = JSON.parse(stdout);
      expect(first).to.have.keys("kind", "name", "score", "summary");
      expect([status, first.name]).to.deep.equal([0, name]);
    });
  }

  it("exits with 2 when no name has a word of the query", async () => {
    expect(await runHere("which xylophone")).to.include({ status: 2, stdout: "[]\n" });
    const { status, stdout } = await runHere("which correlation");
    expect(status).to.equal(2);
    expect(JSON.parse(stdout).map(({ name }) => name)).to.include("stats2");
  });

  it("needs a query", async () => {
    expect((await runHere("which")).stderr).to.include("say what you want to do");
  });
});
