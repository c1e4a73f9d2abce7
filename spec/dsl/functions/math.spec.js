import { expect } from "chai";
import { put } from "millrace";
import { gives } from "./calls.js";
import { collect } from "../../support/streams.js";

describe("math functions", () => {
  it(
    "give floats, but for those that round",
    gives({
      "sqrt(16)": "float 4",
      "log10(1e15)": "float 15",
      "ceil(3)": "3",
      "ceil(2.5)": "float 3",
      "round(0.49999999999999994)": "float 0",
      "floor(9007199254740993)": "9007199254740993",
      "abs(-0x10)": "16",
      "sgn(-2.5)": "float -1",
      "roundm(7, 2)": "8",
      "roundm(-7, 2)": "-8",
      "roundm(7, 5.0)": "float 5",
      "roundm(9007199254740993, 10)": "9007199254740990",
      "roundm(7, 0)": "error",
    }),
  );

  it(
    "pass on empty and absent, and refuse text",
    gives({ 'log("")': '""', "exp(@no)": "absent", 'abs("a")': "error", "sin(true)": "error" }),
  );

  it(
    "find extremes among mixed values",
    gives({
      "max(2, 1.5)": "float 2",
      "max(9007199254740993, 9007199254740992)": "9007199254740993",
      'min("a", true, 7, "")': "7",
      'max(7, true, "")': '""',
      'max({"a": [1, {"b": 8}]}, 3)': "8",
      "max(@no, null, -1)": "-1",
      "min(@no)": "absent",
      'min(1, 1 + "a")': "error",
      "max()": '""',
      "min([])": '""',
      "max({}, 3)": "3",
    }),
  );
});

describe("random functions", () => {
  async function draws(expression, seed = 1) {
    const records = Array.from({ length: 600 }, () => ({}));
    return (await collect(records, put(`$x = ${expression}`, { seed }))).map(({ x }) => x);
  }

  it("reach both ends of a range of ints, about evenly", async () => {
    const values = await draws("urandint(-1, 1)");
    expect([...new Set(values)]).to.have.members([-1, 0, 1]);
    for (const face of [-1, 0, 1]) {
      expect(values.filter((value) => value === face).length).to.be.within(150, 250);
    }
  });

  it("reach odd ints in a range too wide for a double", async () => {
    expect(await draws("urandint(0, 9223372036854775807) % 2")).to.include.members([0, 1]);
  });

  it("repeat under a seed", async () => {
    expect(await draws("uuid() . urand()", 5)).to.eql(await draws("uuid() . urand()", 5));
    expect(await draws("uuid()", 5)).not.to.eql(await draws("uuid()", 6));
  });

  it("make distinct UUIDs of version 4", async () => {
    const [{ id: unseeded }] = await collect([{}], put("$id = uuid()"));
    const ids = [unseeded, ...(await draws("uuid()"))];
    expect(new Set(ids).size).to.equal(ids.length);
    for (const id of ids) {
      expect(id).to.match(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    }
  });

  it(
    "refuse what has nothing to draw",
    gives({ "urandint(2, 1)": "error", "urandint(1.5, 2)": "error", "urandelement([])": "error" }),
  );
});
