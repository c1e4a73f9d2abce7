import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { blocksOf, makeProject, outputOf, pages, ROOT } from "./support/doc-examples.js";
import { typeErrorsIn } from "./support/type-check.js";

const trimmed = (text) => text.replace(/[ \t]+$/gm, "");

const LINK = /\]\(([\w./-]*)(?:#([\w-]+))?\)/g;

/** The names by which GitHub links to the headings of a page. */
function anchorsOf(path) {
  return Array.from(readFileSync(path, "utf8").matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

describe("the manual", () => {
  let folder;
  before(() => {
    folder = mkdtempSync(join(tmpdir(), "millrace-docs-"));
    makeProject(folder);
  });
  after(() => rmSync(folder, { recursive: true }));

  for (const page of pages()) {
    for (const example of blocksOf(page).filter(({ output }) => output !== undefined)) {
      it(`shows the true output at ${page}:${example.line}`, async () => {
        expect(trimmed(await outputOf(example, folder))).to.equal(trimmed(example.output));
      });
    }

    it(`has no dead link in ${page}`, () => {
      const links = readFileSync(join(ROOT, page), "utf8").matchAll(LINK);
      const dead = [...links].filter(([, target, anchor]) => {
        const path = target ? join(ROOT, dirname(page), target) : join(ROOT, page);
        return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
      });
      expect(dead.map(([link]) => link)).to.eql([]);
    });
  }

  it("has TypeScript programs that type-check", () => {
    const programs = pages().flatMap((page) =>
      blocksOf(page)
        .filter(({ language, code }) => language === "ts" && code.startsWith("import"))
        .map(({ code, line }) => [join(folder, `${page.replace(/\W/g, "-")}-${line}.ts`), code]),
    );
    for (const [path, code] of programs) writeFileSync(path, code);
    expect(programs).not.to.be.empty;
    expect(typeErrorsIn(programs.map(([path]) => path))).to.eql([]);
  }).timeout(60_000);
});
