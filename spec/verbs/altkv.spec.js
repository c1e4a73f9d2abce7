import { expect } from "chai";
import { altkv } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("altkv", () => {
  it("pairs values up, and numbers an odd one out", async () => {
    expect(await linesAfter(["1=a,2=b,3=c,4=d,5=e"], altkv())).to.eql(["a=b,c=d,3=e"]);
  });

  it("is right for more names than it remembers", async () => {
    const numbers = Array.from({ length: 1500 }, (_, n) => n);
    expect(
      await linesAfter(
        numbers.map((n) => `a=b${n},b=1.50,c=a,d=${n}`),
        altkv(),
      ),
    ).to.eql(numbers.map((n) => `b${n}=1.50,a=${n}`));
  });

  it("keeps the first place and the last value of a name that comes twice", async () => {
    expect(await linesAfter(["a=x,b=1,c=y,d=2,e=x,f=3"], altkv())).to.eql(["x=3,y=2"]);
  });
});
