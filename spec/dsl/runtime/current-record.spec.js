import { expect } from "chai";
import fc from "fast-check";
import { put } from "millrace";
import { CurrentRecord } from "../../../build/dsl/runtime/current-record.js";
import { Row } from "../../../build/records/row.js";
import { holds } from "../../support/properties.js";
import { collect } from "../../support/streams.js";

const entries = (count) => Array.from({ length: count }, (_, n) => [`c${n}`, n]);

describe("unset in a loop", () => {
  it("changes a wide record as it would an ordered map", () => {
    const name = fc.nat(45).map((n) => `c${n}`);
    const kind = fc.constantFrom("unset", "unset", "unset", "set", "get", "setInRow", "getInRow");
    const steps = fc.array(fc.tuple(kind, name), { maxLength: 80, size: "max" });
    return holds(steps, fc.boolean(), async (operations, usesRow) => {
      const model = new Map(entries(40));
      const record = new CurrentRecord();
      record.row = Row.from(model);
      const actions = {
        unset: (key) => [record.removeSoon(key), model.delete(key)],
        set: (key, value) => [record.setField(key, value), model.set(key, value)],
        get: (key) => expect(record.field(key)).to.equal(model.get(key)),
        setInRow: (key, value) => [record.rowFor(key).set(key, value), model.set(key, value)],
        getInRow: (key) => expect(record.rowFor(key).get(key)).to.equal(model.get(key)),
      };
      operations
        .filter(([action]) => usesRow || !action.endsWith("InRow"))
        .forEach(([action, key], step) => actions[action](key, -step));
      expect(record.row.entries()).to.eql([...model]);
    });
  });

  it("gives the row one new shape, however many fields go and come", () => {
    const record = new CurrentRecord();
    const row = (record.row = Row.from(entries(700)));
    const { shape } = row;
    for (const [name, value] of entries(700)) {
      record.removeSoon(name);
      record.setField(name, value + 1);
    }
    expect(row.shape).to.equal(shape);
    expect(record.row.get("c699")).to.equal(700);
  });

  it("shows at once to the rest of the program", async () => {
    const program = `
      for (k, v in $*) {
        if (v >= 2) { unset $[k]; @left = NF; @seen = is_present($[k]) || is_present($c2) }
      }
      $last = $[[2]] . ":" . @left . ":" . @seen`;
    expect(await collect([Object.fromEntries(entries(50))], put(program))).to.eql([
      { c0: 0, c1: 1, last: "c1:2:false" },
    ]);
  });
});
