import { expect } from "chai";
import fc from "fast-check";
import { Grouping } from "../../build/groups/grouping.js";
import { Row } from "../../build/records/row.js";
import { perShape, Shape } from "../../build/records/shape.js";
import { holds } from "../support/properties.js";

describe("rows and shapes", () => {
  it("behave as ordered maps, however their shapes are shared", async () => {
    const operation = fc.tuple(
      fc.constantFrom("set", "remove", "clone"),
      fc.constantFrom(..."abcde"),
      fc.nat(3),
    );
    await holds(fc.array(operation, { maxLength: 40 }), async (operations) => {
      const pairs = [[new Row(), new Map()]];
      for (const [value, [action, name, pick]] of operations.entries()) {
        const [row, model] = pairs[pick % pairs.length];
        if (action === "clone") {
          pairs.push([row.clone(), new Map(model)]);
        } else if (action === "set") {
          row.set(name, value);
          model.set(name, value);
        } else {
          row.remove(name);
          model.delete(name);
        }
      }
      for (const [row, model] of pairs) {
        expect(row.entries()).to.eql([...model]);
        for (const name of "abcde") expect(row.get(name)).to.equal(model.get(name));
      }
    });
  });

  it("share a shape until names that are data have used up the memo", () => {
    const first = Shape.of(["a", "b"]);
    expect(Shape.of(["a", "b"])).to.equal(first);
    for (let n = 0; n < 250000; n++) Shape.of([`key${n}`]);
    const second = Shape.of(["a", "b"]);
    expect(second).not.to.equal(first);
    expect(second.hasSameNames(first)).to.equal(true);
  });

  it("never fall in one group by accident", () => {
    const grouping = new Grouping({ fields: ["a", "b"] });
    const indexOf = (a, b) => grouping.groupOf(Row.from(Object.entries({ a, b })));
    expect([indexOf("x,y", "z"), indexOf("x", "y,z"), indexOf("x,y", "z")]).to.eql([0, 1, 0]);
  });
});

describe("plans for each shape", () => {
  it("are made once for shapes that recur, also after very many that did not", () => {
    let made = 0;
    const sizeOf = perShape((shape) => (made++, shape.size));
    const newShape = (size) => ({ size, isTransient: false });
    const [one, two] = [newShape(1), newShape(2)];
    expect([one, two, one, two, two].map(sizeOf)).to.eql([1, 2, 1, 2, 2]);
    expect(made).to.equal(2);

    for (let count = 0; count < 10_000; count++) sizeOf(newShape(3));
    const later = [newShape(1), newShape(2)];
    made = 0;
    for (let round = 0; round < 1000; round++) expect(later.map(sizeOf)).to.eql([1, 2]);
    expect(made).to.be.below(100);
  });
});
