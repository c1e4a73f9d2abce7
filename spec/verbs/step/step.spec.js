import { expect } from "chai";
import { chain, put, step } from "millrace";
import { linesAfter } from "../../support/lines.js";
import { collect } from "../../support/streams.js";

describe("step", () => {
  async function resultsFor(values, stepper, options = {}) {
    const records = values.map((x) => ({ x }));
    const stepped = await collect(
      records,
      step({ steppers: [stepper], fields: ["x"], ...options }),
    );
    return stepped.map((record) => Object.values(record)[1]);
  }

  const expectations = {
    counter: [1, 2, 3, 4],
    rsum: [2, 6, 18, 24],
    rprod: [2, 8, 96, 576],
    delta: [0, 2, 8, -6],
    delta_2: [0, 0, 10, 2],
    ratio: [1, 2, 3, 0.5],
    "from-first": [0, 2, 10, 4],
    shift: ["", 2, 4, 12],
    shift_lag_3: ["", "", "", 2],
    shift_lead: [4, 12, 6, ""],
    shift_lead_2: [12, 6, "", ""],
    ewma: [2, 3, 7.5, 6.75],
    slwin_1_0: [2, 3, 8, 9],
    slwin_2_1: [3, 6, 6, 22 / 3],
  };
  for (const [stepper, expected] of Object.entries(expectations)) {
    it(`gives ${stepper}`, async () => {
      expect(await resultsFor([2, 4, 12, 6], stepper)).to.eql(expected);
    });
  }

  it("steps over empty values", async () => {
    expect(await resultsFor([2, "", 4], "rsum")).to.eql([2, "", 6]);
    expect(await resultsFor([2, "", 4], "slwin_1_1")).to.eql([2, 3, 4]);
  });

  it("names moving averages by their weights or suffixes", async () => {
    const stage = step({
      steppers: ["ewma"],
      fields: ["x"],
      weights: [0.25, 1],
      suffixes: ["slow", "fast"],
    });
    expect((await linesAfter(["x=0", "x=8"], stage))[1]).to.equal(
      "x=8,x_ewma_slow=2,x_ewma_fast=8",
    );
    expect(await linesAfter(["x=1"], chain("step -a ewma -d 0.10 -f x"))).to.eql([
      "x=1,x_ewma_0.10=1",
    ]);
  });

  it("loses no record of a group that is shorter than it looks ahead", async () => {
    const stage = step({ steppers: ["shift_lead_2"], fields: ["x"], groupBy: ["g"] });
    expect(await linesAfter(["g=a,x=1", "g=b,x=2", "x=3", "g=a,x=4", "g=a,x=5"], stage)).to.eql([
      "x=3",
      "g=a,x=1,x_shift_lead_2=5",
      "g=b,x=2,x_shift_lead_2=",
      "g=a,x=4,x_shift_lead_2=",
      "g=a,x=5,x_shift_lead_2=",
    ]);
  });

  it("counts a record although the one ahead lacks the field", async () => {
    const stage = step({ steppers: ["rsum", "shift_lead"], fields: ["x"] });
    expect(await linesAfter(["x=1", "y=0", "x=2"], stage)).to.eql([
      "x=1,x_rsum=1,x_shift_lead=",
      "y=0",
      "x=2,x_rsum=3,x_shift_lead=",
    ]);
  });

  it("refuses bad options when it is made", () => {
    const fields = ["x"];
    expect(() => step({ steppers: ["delta_0"], fields })).to.throw("counts of 1 or more");
    expect(() => step({ steppers: ["ewma"], fields, suffixes: ["a", "b"] })).to.throw(
      "as many suffixes",
    );
  });

  it("starts from-first at the int 0", async () => {
    const stage = step({ steppers: ["from-first"], fields: ["x"] });
    expect(
      await linesAfter(["x=1.5", "x=4.5"], stage, put("$type = typeof($x_from_first)")),
    ).to.eql(["x=1.5,x_from_first=0,type=int", "x=4.5,x_from_first=3,type=float"]);
  });

  it("does not start a total anew after a map or an array", async () => {
    for (const stepper of ["rsum", "rprod", "ewma"]) {
      for (const collection of [{ a: 2 }, [2]]) {
        const [first, ...later] = await resultsFor([1, collection, 3], stepper);
        expect(first).to.equal(1);
        expect(later.map(({ code }) => code)).to.eql(["BAD_VALUE", "BAD_VALUE"]);
      }
    }
    expect(await resultsFor([1, [2], 3], "counter")).to.eql([1, 2, 3]);
  });
});
