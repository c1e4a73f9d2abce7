import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { command } from "millrace";
import { VERBS } from "../../build/command/verb-chain.js";
import { settled, startPlayground } from "./browser.js";

const ORDERS = readFileSync("fixtures/orders.csv");
const CLI = resolve("dist/cli.js");

/** What the library gives under Node. */
function underNode(words, input) {
  return buffer(command(words, { sandbox: true, onWarning() {} }).end(input));
}

describe("the playground", () => {
  let playground, page, requests, crashes;

  before(async () => (playground = await startPlayground()));
  after(() => playground?.close());

  beforeEach(async () => {
    page = await playground.browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] });
    page.setDefaultTimeout(100_000);
    requests = [];
    crashes = [];
    page.context().on("request", (request) => requests.push(request));
    page.on("pageerror", (error) => crashes.push(error.message));
    await page.goto(playground.url);
    await settled(page);
  });

  afterEach(async () => {
    await page.close();
    expect(crashes).to.eql([]);
    const own = ["", "style.css", "main.js", "worker.js"].map((name) => playground.url + name);
    expect(own).to.include.members([...new Set(requests.map((request) => request.url()))]);
    expect(requests.filter((request) => request.method() !== "GET")).to.eql([]);
  });

  const editor = (name) => page.getByRole("textbox", { name, exact: true });
  const textsOf = (selector) => page.locator(selector).allTextContents();
  const problems = () => page.textContent("#problems");
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());

  async function fill(name, text) {
    await editor(name).focus();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
  }

  async function enter(name, text) {
    await fill(name, text);
    await settled(page);
  }

  async function open(name, bytes) {
    await page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: bytes });
    await settled(page);
  }

  async function chooseFormat(format) {
    await page.selectOption("#format", format);
    await settled(page);
  }

  async function download() {
    expect(await textsOf("#problems .error")).to.eql([]);
    const [file] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    return readFileSync(await file.path());
  }

  it("runs every chain of every sample without an error or a warning", async () => {
    for (const label of (await textsOf("#sample option")).slice(1)) {
      await page.selectOption("#sample", { label });
      for (const button of await page.locator("#ideas button").all()) {
        await button.click();
        await settled(page);
        expect(await textsOf("#problems :is(.error, .warning)"), label).to.eql([]);
        expect(await page.locator("#view tbody tr").count(), label).to.be.above(0);
      }
    }
  });

  it("gives what Node gives for the example of every verb that opens no file", async () => {
    await open("orders.csv", ORDERS);
    await page.getByLabel("Text", { exact: true }).check();
    const examples = VERBS.filter(({ name }) => !["join", "split", "tee"].includes(name));
    const others = [
      `put '$h = md5($customer) . sha1($id) . sha256("é") . sha512($id)'`,
      "windowed --every 10000d count then cut -f count",
      `put '$t = sec2localtime($id, 0, "Asia/Tokyo"); $r = sub($customer, "(a|aa)+$", "-")'`,
    ];
    for (const example of [...examples.map((verb) => verb.example), ...others]) {
      const chain = `--seed 1 ${example}`;
      await enter("Chain", chain);
      expect(await textsOf("#problems .error"), chain).to.eql([]);
      const expected = await underNode(`--auto --ojson ${chain}`, ORDERS);
      expect(await page.textContent("#view pre"), chain).to.equal(expected.toString());
    }
  });

  it("downloads every output format", async () => {
    await open("orders.csv", ORDERS);
    const formats = await textsOf("#format option");
    expect(formats).to.include.members(["csv", "json", "parquet", "xlsx"]);
    for (const format of formats) {
      await chooseFormat(format);
      const expected = await underNode(`--auto --o${format} cat`, ORDERS);
      // Compressed bytes may differ between the two, so binary files are read back.
      const isBinary = ["parquet", "arrow", "xlsx"].includes(format);
      const textOf = async (bytes) =>
        String(isBinary ? await underNode(`--i${format} --ojson cat`, bytes) : bytes);
      expect(await textOf(await download()), format).to.equal(await textOf(expected));
    }
  });

  it("reads packed, binary and messy files as Node does", async () => {
    const many = Buffer.from(`a,b\n${"1.50,Åsa\n".repeat(50_000)}`);
    const noise = `text\n${randomBytes(4e6)
      .toString("base64url")
      .replace(/.{1000}/g, "x$&\n")}`;
    const fixtures = [
      "compressed/long.csv.bz2",
      "compressed/long.csv.zst",
      "tables/series-gzip.parquet",
      "tables/types.arrow",
      "messy/legacy.csv",
      "messy/response.json",
    ];
    const files = [
      ...fixtures.map((path) => [path.split("/")[1], readFileSync(`fixtures/${path}`)]),
      ["many.csv.gz", Buffer.concat([gzipSync(many), gzipSync("2,b\n")])],
      ["orders.xlsx", await underNode("--icsv --oxlsx cat", ORDERS)],
      // Past 4 MB, the library keeps such a file in a temporary one.
      ["noise.parquet", await underNode("--icsv --oparquet cat", noise)],
      ["orders.yaml", await underNode("--icsv --oyaml cat", ORDERS)],
    ];
    await chooseFormat("jsonl");
    for (const [name, bytes] of files) {
      await open(name, bytes);
      const expected = await underNode("--auto --ojsonl cat", bytes);
      expect((await download()).equals(expected), name).to.equal(true);
    }
  });

  it("reports a gzip file that is cut off or damaged", async () => {
    const packed = gzipSync(ORDERS);
    const wrongChecksum = Buffer.from(packed).fill(0, packed.length - 8, packed.length - 4);
    for (const bytes of [packed.subarray(0, -20), wrongChecksum]) {
      await open("orders.csv.gz", bytes);
      expect(await problems()).to.match(/^Error: orders\.csv\.gz.*gzip/);
    }
  });

  it("takes a dropped file, and charts it", async () => {
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["town\tchange\nAlba\t30\nBree\t-10\n"], "towns.tsv"));
      return transfer;
    });
    await editor("Data").dispatchEvent("drop", { dataTransfer });
    await settled(page);
    await page.getByLabel("Chart").check();
    expect(await textsOf(".chart > span")).to.eql(["Alba", "30", "Bree", "-10"]);
    const bars = await page.$$eval(".mark", (marks) =>
      marks.map(({ style }) => [style.marginLeft, style.width]),
    );
    expect(bars).to.eql([
      ["25%", "75%"],
      ["0%", "25%"],
    ]);
  });

  it("underlines an error where it is in the chain", async () => {
    for (const [chain, marked] of [
      ["cat then srot -f region", "srot"],
      ["head -n many", "-n"],
      ["head --nope", "--nope"],
      ["cat then cut", "cut"],
      ["put '$a = 1' then put '$b = 2;\n$c = nosuch($b)'", "nosuch"],
      [String.raw`put "\$a = \"x\" . nosuch(1)"`, "nosuch"],
      ["put '$a = 1", "'$a = 1"],
    ]) {
      await enter("Chain", chain);
      expect((await textsOf("#chain .cm-lintRange-error")).join(""), chain).to.equal(marked);
      expect(await page.isDisabled("#download")).to.equal(true);
    }
  });

  it("underlines a bad line of the data, and shows warnings", async () => {
    await enter("Data", '{"a": 1}\n{"a": 2}\n{"a": oops}\n{"a": 4}\n');
    expect((await textsOf("#data .cm-lintRange-error")).join("")).to.equal('{"a": oops}');
    await enter("Data", "color,n\nred,1\n");
    await enter("Chain", "sort -f colour");
    expect(await problems()).to.match(/Warning: .*"color"/s);
    expect(await textsOf("#chain .cm-lintRange-warning")).to.eql(["colour"]);
  });

  it("completes verbs, flags, fields and functions, and shows their help", async () => {
    for (const [typed, offered] of [
      ["cat then count-dis", "count-distinct"],
      ["sort --loc", "--locale"],
      ["count -g product,reg", "region"],
      ["put '$a = $quan", "$quantity"],
      ["put '$a = strle", "strlen"],
    ]) {
      await fill("Chain", typed);
      await page.locator("[aria-selected] .cm-completionLabel", { hasText: offered }).waitFor();
    }
    await enter("Chain", "cat then top");
    const { summary } = VERBS.find(({ name }) => name === "top");
    expect(await page.textContent("#help")).to.include(summary.replaceAll("`", ""));
  });

  it("ends an endless loop with an error, and lets a long job be stopped", async () => {
    await enter("Chain", "put 'while (true) {}'");
    expect(await problems()).to.include("steps");
    await fill("Chain", "seqgen --stop 90000 then put 'for (i = 0; i < 500000; i += 1) {}'");
    await page.click("#stop");
    expect(await page.textContent("#result-status")).to.equal("Stopped");
    await enter("Chain", "count");
    expect(await textsOf("#view td")).to.eql(["36"]);
  });

  it("answers the user while it reads a file of 200 MB", async () => {
    const path = join(playground.folder, "large.csv");
    const megabyte = `red,2,${"x".repeat(93)}\n`.repeat(10_000);
    writeFileSync(path, "color,n,note\n");
    for (let count = 0; count < 200; count++) appendFileSync(path, megabyte);
    await enter("Chain", "stats1 -a count,sum -f n");
    await page.setInputFiles("#file", path);
    await page.getByText("% read").waitFor();
    await page.click("#stop");
    expect(await page.textContent("#result-status")).to.equal("Stopped");
    await enter("Chain", "stats1 -a sum,count -f n");
    expect(await textsOf("#view td")).to.eql(["4000000", "2000000"]);
  });

  it("copies a command line and a program that do the same job", async () => {
    const name = "-it's $(mine).csv";
    writeFileSync(join(playground.folder, name), ORDERS);
    await open(name, ORDERS);
    await enter("Chain", `put '$a = "x; y"' then head -n 1`);
    await page.click("#copy-command");
    const commandLine = await clipboard();
    const env = { PATH: process.env.PATH, CLI, NODE: process.execPath, MLRRC: "__none__" };
    const inShell = (line) =>
      execFileSync("sh", ["-c", `millrace() { "$NODE" "$CLI" "$@"; }; ${line}`], {
        cwd: playground.folder,
        encoding: "utf8",
        env,
      });
    expect(inShell(commandLine)).to.equal(String(await download()));
    await page.click("#copy-code");
    expect(await clipboard()).to.equal(inShell(`${commandLine} --show-code`));
  });

  it("keeps the chain and small data in a link, and shows data as text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    await enter("Data", `${markup},n\n${markup}é&#%,1\n`);
    await enter("Chain", `--icsv put '$n += 1; print "${markup}"'`);
    await page.click("#share");
    const link = await clipboard();
    await page.goto("about:blank");
    await page.goto(link);
    await settled(page);
    expect(await textsOf("#view :is(th, td)")).to.eql([markup, "n", `${markup}é&#%`, "2"]);
    for (const view of ["Text", "Chart", "Table"]) {
      await page.getByLabel(view, { exact: true }).check();
      expect(await page.textContent("#view")).to.include(markup);
      expect(await page.locator("img[onerror]").count()).to.equal(0);
    }

    await enter("Data", `a,b\n1,${"x".repeat(20_000)}`);
    await page.click("#share");
    expect(await clipboard())
      .to.include("#chain=")
      .and.not.include("data=");
  });

  it("runs a link in the sandbox", async () => {
    for (const chain of [`put 'end { system("true") }'`, "tee out.csv", "join -j a -f left.csv"]) {
      await page.goto("about:blank");
      await page.goto(`${playground.url}#${new URLSearchParams({ chain, data: "a\n1\n" })}`);
      await settled(page);
      expect(await problems(), chain).to.include("the sandbox does not allow");
    }
  });

  it("works by keyboard", async () => {
    const reached = [];
    for (let count = 0; count < 20; count++) {
      await page.keyboard.press("Tab");
      reached.push(
        await page.evaluate(() => {
          const { id, name, ariaLabel } = document.activeElement;
          return id || name || ariaLabel;
        }),
      );
    }
    const controls = [
      "share",
      "sample",
      "open",
      "Data",
      "Chain",
      "format",
      "download",
      "copy-code",
    ];
    expect(reached).to.include.members(controls);
    await page.getByLabel("Table").focus();
    await page.keyboard.press("ArrowRight");
    expect(await page.textContent("#view pre")).to.include('"product": "Spelt flour"');
  });

  it("fits a phone, and follows the light or dark scheme", async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).to.equal(360);
    const brightness = async (colorScheme) => {
      await page.emulateMedia({ colorScheme });
      const color = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      return Number(/\d+/.exec(color)[0]);
    };
    expect(await brightness("light")).to.be.above(200);
    expect(await brightness("dark")).to.be.below(50);
  });
});
