import { fileURLToPath } from "node:url";
import { expect } from "chai";
import ts from "typescript";
import { typeErrorsIn, USER_SETTINGS } from "../../support/type-check.js";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** What an editor has for one file that is not on disk. */
function editor() {
  const path = beside("edited.mts");
  const file = { text: "", version: 0 };
  const read = (name) => (name === path ? file.text : ts.sys.readFile(name));
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => USER_SETTINGS,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [path],
    getScriptVersion: (name) => String(name === path ? file.version : 0),
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(read(name) ?? ""),
  });
  const open = (code) => {
    file.text = `import * as m from "millrace";
      const orders = m.readFiles<{ id: number; quantity: number }>("a.csv"); ${code}`;
    file.version++;
  };
  return {
    /** The place of the cursor is marked with `|`. */
    completionsAt(code) {
      open(code.replace("|", ""));
      const position = file.text.length - code.split("|")[1].length;
      const { entries } = service.getCompletionsAtPosition(path, position, {});
      return entries.map(({ name }) => name).sort();
    },
    messageFor(code) {
      open(code);
      const [{ messageText }] = service.getSemanticDiagnostics(path);
      return ts.flattenDiagnosticMessageText(messageText, "\n");
    },
  };
}

describe("the types of flow", function () {
  this.timeout(120_000);

  it("give each stage's records, and refuse what is wrong", () => {
    expect(typeErrorsIn([beside("flow-types.mts")])).to.eql([]);
  });

  it("leave programs as they were outside flow", () => {
    expect(typeErrorsIn([beside("outside-flow.mts")])).to.eql([]);
  });

  describe("in an editor", () => {
    let ide;
    before(() => (ide = editor()));

    for (const stage of [
      'm.cut({ fields: ["|"] })',
      'm.head(), m.head({ groupBy: ["id", "|"] })',
      'm.sort({ by: [{ field: "|" }] })',
      'm.stats1({ accumulators: ["sum"], fields: ["|"] })',
      'm.stats1({ fields: ["|"] })',
      "m.rename({ fields: { | } })",
      "m.map((order) => order.|)",
    ]) {
      it(`complete the fields at ${stage}`, () => {
        const names = ide.completionsAt(`m.flow(orders, ${stage})`);
        expect(names).to.include.members(["id", "quantity"]);
      });
    }

    it("complete the fields that an earlier stage made", () => {
      const code = 'm.flow(orders, m.count({ groupBy: ["id"] }), m.sort({ by: ["|"] }))';
      expect(ide.completionsAt(code)).to.eql(["count", "id"]);
    });

    it("suggest the field that was meant", () => {
      const message = ide.messageFor('m.flow(orders, m.cut({ fields: ["quantty"] }))');
      expect(message).to.include(`Did you mean '"quantity"'?`);
    });

    it("name a missing option in a short message", () => {
      for (const code of ["m.cut({})", "m.fraction({})", "m.flow(orders, m.cut({}))"]) {
        expect(ide.messageFor(code)).to.include("fields").and.have.length.below(250);
      }
    });
  });
});
