// What is public stays compatible for good. If a change only adds to it, bring the snapshot up to
// date with `UPDATE_SURFACE=1 npm run spec`; a line that changes or goes is a break.
import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { flagEntries } from "../build/cli/help/flag-entries.js";
import { mainFlags } from "../build/cli/help/main-flag-list.js";
import { VERBS } from "../build/command/verb-chain.js";
import { FUNCTIONS } from "../build/dsl/functions/index.js";
import { declarations } from "./support/surface.js";

const SNAPSHOT = new URL("public-surface.txt", import.meta.url);

function flagLines(owner, entries) {
  return entries.flatMap(({ flags, placeholder }) =>
    flags.map((flag) => `${owner} ${flag}${placeholder ? " VALUE" : ""}`),
  );
}

/** The options that every stage has are listed once, under `StageOptions`. */
function declarationLines(declared) {
  const member = ({ name, type }) => `${name.replace(/^[^.]*/, "")}: ${type}`;
  const isShared = ({ name }) => name.startsWith("StageOptions.");
  const shared = new Set(declared.filter(isShared).map(member));
  const own = declared.filter((entry) => isShared(entry) || !shared.has(member(entry)));
  return own.map(({ name, type }) => `${name}: ${type}`);
}

describe("the public surface", () => {
  let declared;
  before(function () {
    this.timeout(60_000);
    declared = declarations();
  });

  it("is as the snapshot has it", () => {
    const lines = [
      ...declarationLines(declared),
      ...flagLines("flag", mainFlags()),
      ...VERBS.flatMap((verb) => [
        `verb ${verb.name}`,
        ...flagLines(`verb ${verb.name}`, flagEntries(verb)),
      ]),
      ...FUNCTIONS.flatMap(({ name, aliases = [], arity }) =>
        [name, ...aliases].map((known) => `function ${known}/${arity}`),
      ),
    ];
    const current = [...new Set(lines)].sort();
    if (process.env.UPDATE_SURFACE) writeFileSync(SNAPSHOT, `${current.join("\n")}\n`);
    expect(current).to.eql(readFileSync(SNAPSHOT, "utf8").trimEnd().split("\n"));
  });

  it("has a doc comment on every export and option", () => {
    expect(declared.filter(({ doc }) => doc === "").map(({ name }) => name)).to.eql([]);
  });

  it("has no any, and nothing of the inside", () => {
    const leaks = declared.filter(({ type }) =>
      /\b(?:any|Row|Shape|Batch|Host|Stage|Value)\b/.test(type),
    );
    expect(leaks).to.eql([]);
  });
});
