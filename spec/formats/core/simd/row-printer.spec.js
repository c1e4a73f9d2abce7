import { expect } from "chai";
import fc from "fast-check";
import { chunksAround, expectAgreement } from "../../../support/kernel.js";
import { holds, textFrom } from "../../../support/properties.js";

const FILLER = "f".repeat(120);

const outputs = fc.constantFrom(
  ["--ocsv"],
  ["--ocsv", "--ofs", ";;"],
  ["--ocsv", "--ofs", "."],
  ["--ocsv", "--ors", "crlf"],
  ["--ocsvlite"],
  ["--otsv"],
  ["--odkvp"],
  ["-o", "dkvpx"],
  ["--onidx"],
  ["--ojson"],
  ["--ojsonl"],
  ["--ojsonl", "-S"],
  ["--ojson", "--no-auto-unflatten"],
);

const verbs = fc.constantFrom(
  ["cat"],
  ["cat", "-n"],
  ["cut", "-o", "-f", "c,a"],
  ["cut", "-x", "-f", "a"],
  ["rename", "b,é.x"],
  ["rename", "b,y"],
  ["tac"],
  ["sort", "-f", "b"],
  ["put", "$b = $c; $d = $a"],
  ["put", "$d = $b * 2; $e = $b == 1; $f = $a . $c"],
  ["put", "if (NR % 40 < 20) { $b = NR } else { $c = NR }"],
  ["put", "NR > 100 { unset $c }"],
);

function itAgrees(title, input, top, ordinary, record) {
  it(title, async function () {
    this.timeout(300_000);
    for (const output of ["--ocsv", "--ojson", "--odkvp"]) {
      const plain = await expectAgreement([input, output, "cat"], chunksAround(top, ordinary, []));
      expect(plain.printed).to.be.above(100);
    }
    await holds(fc.array(record, { maxLength: 8 }), outputs, verbs, async (some, output, verb) => {
      await expectAgreement([input, ...output, ...verb], chunksAround(top, ordinary, some));
    });
  });
}

describe("the kernel's printer and the general writers", () => {
  const text = fc.oneof(
    textFrom([...'a ,;="\\\t\n\b\x01\x7fé😀', "{}", "[]", FILLER], { maxLength: 4 }),
    textFrom([..."0019.-+eExbo"], { maxLength: 6 }),
    fc.constantFrom("9223372036854775808", "123456789012345678", "2020-01-02", "1.2.3", "Inf"),
  );
  const three = (part) => fc.tuple(part, part, part);

  const csvField = fc
    .tuple(text, fc.boolean())
    .map(([some, isQuoted]) =>
      isQuoted || /[",\n]/.test(some) ? `"${some.replaceAll('"', '""')}"` : some,
    );
  const csvLine = three(csvField).map((fields) => `${fields.join(",")}\n`);
  itAgrees("agree on rows from CSV", "--icsv", "a,b,c\n", `${FILLER},1.5,x\n`, csvLine);

  const dkvpValue = text.map((some) => some.replace(/[,\n]/g, ""));
  const dkvpLine = three(dkvpValue).map(([a, b, c]) => `a=${a},b=${b},c=${c}\n`);
  itAgrees("agree on rows from DKVP", "--idkvp", "", `a=${FILLER},b=1.5,c=x\n`, dkvpLine);

  const string = text.map((some) => JSON.stringify(some));
  const key = fc.oneof(fc.constantFrom('"k"', '"\\u006b"', `"${FILLER}"`), string);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      string,
      fc.constantFrom("-0", "1.50", "1E5", "1".repeat(25), "true", "null", '"\\/"', '"\\u00e9"'),
      fc.array(tie("value"), { maxLength: 3 }).map((elements) => `[ ${elements.join(" ,")}]`),
      fc
        .array(fc.tuple(key, tie("value")), { maxLength: 3 })
        .map((members) => `{${members.map((member) => member.join(" :")).join(",")} }`),
    ),
  }));
  const jsonLine = three(value).map(([a, b, c]) => `{"a":${a},"b":${b},"c":${c}}\n`);
  itAgrees(
    "agree on rows from JSON",
    "--ijsonl",
    "",
    `{"a":"${FILLER}","b":1.5,"c":"x"}\n`,
    jsonLine,
  );

  it("agree on the digits of computed numbers", async () => {
    const lines = Array.from({ length: 20_000 }, (_, n) => `${n + 1},${(n % 19) - 4}\n`);
    const program = `
      $a = (1 + $n / 2223) * 10 ** $e / 2;
      $b = -$n / 1000;
      $c = $n * 2 ** ($e - 4);
      $d = int($a);`;
    const chunks = [Buffer.from(`n,e\n${lines.join("")}`)];
    const { printed } = await expectAgreement(["--csv", "put", program], chunks);
    expect(printed).to.be.above(10_000);
  });

  it("agree where the output is many times the input", async () => {
    const chunks = chunksAround(`${FILLER.repeat(20)},b\n`, "1,2\n", []);
    const { printed } = await expectAgreement(["--icsv", "--ojson", "cat"], chunks);
    expect(printed).to.be.above(5000);
  });
});
