// Goes through the registry, so that a new verb's claim about how it splits cannot go untested.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { VERBS } from "../../build/command/verb-chain.js";
import { runHere } from "../cli/in-process.js";
import { fixture, useFolder } from "../support/streams.js";
import { expectSameInParts } from "./same-result.js";

/** The orders over and over, in another order and with other ids each time. */
function manyOrders() {
  const [header, ...lines] = readFileSync(fixture("orders.csv"), "utf8").trimEnd().split("\n");
  const body = Array.from({ length: 150 }, (_, n) =>
    lines[(n * n + (n >> 3)) % lines.length].replace(/^\d+/, (n % 37) + 1),
  );
  return `${[header, ...body].join("\n")}\n`;
}

/** Uses that split in another way than the verb's example. */
const OTHER_USES = [
  "cat -n",
  "cat -g shape",
  "count -n -g shape,color",
  "count-distinct -u -f shape,color",
  "count-distinct -n -f shape,color",
  "fill-down --all",
  "head -n 40",
  "head -n -3 -g shape",
  "histogram --auto -f quantity --nbins 3",
  "join --np --ul -j customer -f fixtures/customers.csv",
  "join --ur -j customer -f fixtures/customers.csv",
  "nest --ivar ; -f color",
  "put -q '@n[$shape] += 1; end { emit @n, \"shape\" }'",
  "put 'func f(x) { @last = x; return 1 } $prev = @last; $y = f($id)'",
  "put 'subr s() { emit1 {\"id\": 0} } begin { call s() } $y = 1'",
  "put 'begin { @first = FILENAME } $y = @first'",
  'put \'$y = ENV["Y"]; ENV["Y"] = $id\'',
  "put '$y = urandint(1, 1000)'",
  "put 'NR % 7 == 0 { print NR }'",
  "reshape -s color,quantity",
  "sort -t customer -nr rate",
  "stats1 -s -a sum -f quantity",
  "stats1 -a antimode,mad,minlen,null_count --fr '^[qr]' --gr '^sh'",
  "stats1 -i -a p25,median,meaneb,skewness,kurtosis -f quantity,rate",
  "stats2 --fit -a linreg-ols -f quantity,rate",
  "tail -n 3",
  "top -n 3 -f quantity,rate -g shape",
  "uniq -a -n",
  "uniq -g shape -c",
  "uniq -x id,placed",
  "unsparsify -f z",
];

describe("a verb in parts", () => {
  const inFolder = useFolder();
  beforeEach(() => {
    mkdirSync(inFolder("fixtures"));
    for (const name of ["customers.csv", "orders.csv"]) {
      copyFileSync(fixture(name), inFolder(`fixtures/${name}`));
    }
    writeFileSync(inFolder("orders.csv"), manyOrders());
  });

  for (const use of [...VERBS.map(({ example }) => example), ...OTHER_USES]) {
    it(`gives the result of one thread: ${use}`, async () => {
      const line = `--seed 1 --icsv --ojson --from orders.csv --from orders.csv ${use}`;
      const { status } = await expectSameInParts(line, inFolder(), { partSize: 700 });
      expect(status).to.equal(0);
    });
  }

  it("has a result that can go to another thread", async () => {
    for (const { example } of VERBS) {
      const line = `--seed 1 --icsv --ojsonl --from orders.csv ${example}`;
      const plan = await runHere(`--show-plan ${line}`, { cwd: inFolder() });
      if (!plan.stdout.includes("merged")) continue;
      await expectSameInParts(line, inFolder(), { partSize: 700, threads: 2 });
    }
  });

  it("is declared for every verb, with a reason where it does not split", () => {
    expect(VERBS.filter(({ splits }) => !splits).map(({ name }) => name)).to.eql([]);
  });
});
