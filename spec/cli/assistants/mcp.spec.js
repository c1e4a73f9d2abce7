import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { expect } from "chai";
import { CLI, millrace, until } from "../../support/streams.js";

/** Ten million records of a million steps each, which no limit but the time's would stop. */
const ENDLESS = ["seqgen", "--start", "1", "--stop", "9999999", "then", "put", "-q"];
const SPIN = "for (int k = 0; k < 1000000; k += 1) { @sum += sin(k) }";

describe("mcp", () => {
  let outside, root, client;

  async function connect(...flags) {
    const connected = new Client({ name: "spec", version: "1.0.0" });
    const args = [CLI, "mcp", ...flags];
    await connected.connect(
      new StdioClientTransport({ command: process.execPath, args, cwd: root }),
    );
    return connected;
  }
  const call = (name, args) => client.callTool({ name, arguments: args });
  const data = async (name, args) => (await call(name, args)).structuredContent;

  before(async () => {
    outside = mkdtempSync(join(tmpdir(), "millrace-spec-"));
    root = join(outside, "root");
    mkdirSync(root);
    writeFileSync(join(outside, "secret"), "secret=1\n");
    writeFileSync(join(root, "a.csv"), "shape,n\nsquare,1\ncircle,9007199254740993\n");
    client = await connect("--max-output-bytes", "1001");
  });

  after(async () => {
    await client.close();
    rmSync(outside, { recursive: true, force: true });
  });

  it("has five tools, and the skill as a prompt and a resource", async () => {
    const { tools } = await client.listTools();
    const parameters = tools.map((tool) => [tool.name, Object.keys(tool.inputSchema.properties)]);
    expect(Object.fromEntries(parameters)).to.deep.equal({
      list_capabilities: ["index", "kind", "names"],
      which: ["query"],
      validate_dsl: ["expression", "kind"],
      describe_data: ["files", "stdin_text", "input_format", "max_values", "extra_args"],
      run: ["args", "stdin_text", "timeout_seconds"],
    });
    const skill = millrace(["skill", "print"]).stdout;
    const { messages } = await client.getPrompt({ name: "millrace-playbook" });
    const { contents } = await client.readResource({ uri: "millrace://playbook" });
    expect([messages[0].content.text, contents[0].text]).to.deep.equal([skill, skill]);
  });

  it("answers from the catalog", async () => {
    const { verbs } = await data("list_capabilities", { kind: "verb", names: ["join"] });
    expect(verbs.map(({ name }) => name)).to.deep.equal(["join"]);
    const { index } = await data("list_capabilities", { kind: "keyword", index: true });
    expect(index.map(({ name }) => name)).to.include("ENV");
    const { confident, results } = await data("which", { query: "join two files" });
    expect([confident, results[0].name]).to.deep.equal([true, "join"]);
    const unknown = await call("list_capabilities", { names: ["sortt"] });
    expect(unknown.isError).to.equal(true);
    expect(unknown.content[0].text).to.include('Did you mean "sort"?');
  });

  it("validates an expression without running it", async () => {
    const expression = 'end { print > "made", 1 }';
    expect(await data("validate_dsl", { expression })).to.deep.equal({ valid: true });
    expect(readdirSync(root)).to.not.include("made");
    const { valid, error } = await data("validate_dsl", { expression: "-$x >", kind: "filter" });
    expect([valid, error.kind]).to.deep.equal([false, "bad-program"]);
  });

  it("describes files and inline data", async () => {
    const { structuredContent, content } = await call("describe_data", { files: ["a.csv"] });
    expect(structuredContent.fields[0].values).to.deep.equal(["square", "circle"]);
    expect(content[0].text).to.include("9007199254740993");
    const { fields } = await data("describe_data", {
      stdin_text: "a:b\n1:2\n",
      input_format: "csv",
      extra_args: ["--ifs", ":"],
      max_values: 0,
    });
    expect(fields[1]).to.include({ field_name: "b", max: 2 }).and.not.have.property("values");
  });

  it("describes empty input, and takes a format among the extra flags", async () => {
    const empty = await data("describe_data", { stdin_text: "", input_format: "csv" });
    expect(empty.fields).to.deep.equal([]);
    const { fields } = await data("describe_data", { files: ["a.csv"], extra_args: ["--inidx"] });
    expect(fields.map((field) => String(field.field_name))).to.deep.equal(["1"]);
  });

  it("runs a command, and gives a failure as data", async () => {
    const args = ["--c2l", "put", "$b = $a + 1"];
    const run = await data("run", { args, stdin_text: "a\n1\n" });
    expect(run).to.include({ exit_code: 0, stdout: '{"a": 1, "b": 2}\n', stdout_truncated: false });
    const { isError, structuredContent } = await call("run", { args: ["sortt"] });
    expect([isError, structuredContent.exit_code]).to.deep.equal([true, 1]);
    expect(structuredContent.error).to.deep.include({ kind: "unknown-verb", token: "sortt" });
  });

  it("refuses bad arguments, and goes on serving", async () => {
    for (const args of [{ args: "cat" }, { args: ["cat"], stdin: "" }, { args: ["a\0"] }]) {
      expect((await call("run", args)).isError, JSON.stringify(args)).to.equal(true);
    }
    expect((await data("run", { args: ["--version"] })).stdout).to.match(/^millrace \d/);
  });

  it("confines commands to its folder, without a shell", async () => {
    for (const [tool, args] of [
      ["run", { args: ["cat", "../secret"] }],
      ["run", { args: ["-n", "put", 'end { print system("echo hi") }'] }],
      ["describe_data", { files: ["../secret"] }],
    ]) {
      expect((await data(tool, args)).error.error).to.include("the sandbox does not allow");
    }
  });

  it("cuts output at the limit, between characters, and lets the command finish", async () => {
    const program = 'end { print leftpad("", 200000, "é"); print > "finished", "yes" }';
    const run = await data("run", { args: ["-n", "put", program] });
    expect(run).to.include({ exit_code: 0, stdout: "é".repeat(500), stdout_truncated: true });
    expect(readFileSync(join(root, "finished"), "utf8")).to.equal("yes\n");
  });

  it("stops a command at the time limit, which a call can shorten but not lengthen", async () => {
    const args = [...ENDLESS, SPIN];
    const run = await data("run", { args, timeout_seconds: 0.5 });
    expect(run).to.include({ exit_code: -1, timed_out: true });
    const hasty = await connect("--timeout", "0.5");
    try {
      const result = await hasty.callTool({
        name: "run",
        arguments: { args, timeout_seconds: 99 },
      });
      expect(result.structuredContent.error.error).to.include("time limit of 0.5 s");
    } finally {
      await hasty.close();
    }
  });

  it("takes its limits with units, as other flags do", async () => {
    const limited = await connect("--timeout", "400ms");
    const terse = await connect("--max-output-bytes", "1K");
    const run = async (server, args) =>
      (await server.callTool({ name: "run", arguments: { args } })).structuredContent;
    try {
      expect((await run(limited, [...ENDLESS, SPIN])).error.error).to.include("limit of 0.4 s");
      expect((await run(terse, ["seqgen", "--stop", "1000"])).stdout).to.have.length(1024);
    } finally {
      await Promise.all([limited.close(), terse.close()]);
    }
  });

  it("stops its commands when the client leaves", async function () {
    if (process.platform !== "linux") this.skip();
    const leaving = await connect();
    const { pid } = leaving.transport;
    const args = [...ENDLESS, SPIN];
    const answer = leaving.callTool({ name: "run", arguments: { args } }).catch((error) => error);
    const children = () => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim();
    await until(() => children() !== "");
    const child = children();
    await leaving.close();
    await until(() => !readdirSync("/proc").includes(child));
    expect(await answer).to.be.an("error");
  });

  it("is a bundle of its own, with its licences", () => {
    const inDist = (name) => readFileSync(join(CLI, "..", name), "utf8");
    expect(inDist("mcp-server.cjs")).to.include("tools/call");
    expect(inDist("cli-bundle.cjs")).to.not.include("tools/call");
    expect(inDist("mcp-server.cjs")).to.not.match(/require\("(?!node:)/);
    expect(inDist("LICENSE-mcp-server.txt")).to.include("Apache License").and.include("zod (MIT)");
  });
});
