// The five tools of the MCP server. The SDK turns whatever one throws into a failed result.
import type { CallToolResult, McpServer } from "@modelcontextprotocol/server";
import * as z from "zod";
import type { Kind } from "../../help/catalog.js";
import type { Ranking } from "../search.js";
import type { RunRequest, RunResult } from "./subprocess.js";

/** What the tools need of the command. */
export interface Services {
  readonly version: string;
  readonly kinds: readonly Kind[];
  catalog(filter: { kind?: Kind; names?: string[]; index?: boolean }): object;
  rank(query: string): Ranking;
  run(request: RunRequest): Promise<RunResult>;
}

const READ_ONLY = { readOnlyHint: true, openWorldHint: false };

const stdinText = z.string().optional().describe("Data to read when no file is named.");

export function addTools(server: McpServer, services: Services): void {
  for (const add of [addListCapabilities, addWhich, addValidateDsl, addDescribeData, addRun]) {
    add(server, services);
  }
}

function addListCapabilities(server: McpServer, services: Services): void {
  server.registerTool(
    "list_capabilities",
    {
      description:
        "Gives the help on millrace's verbs, functions, keywords and main flags. The whole of it is long, so ask for the index or for names.",
      inputSchema: z.strictObject({
        index: z.boolean().optional().describe("Gives only the name and summary of each entry."),
        kind: z.enum(services.kinds).optional().describe("Gives only the entries of this kind."),
        names: z.array(z.string()).optional().describe("Gives only the entries of these names."),
      }),
      annotations: READ_ONLY,
    },
    (filter) => resultOf(services.catalog(filter)),
  );
}

function addWhich(server: McpServer, services: Services): void {
  server.registerTool(
    "which",
    {
      description:
        "Suggests verbs, functions, keywords and flags for a task, best first. `confident` tells whether a word of the query is in one of their names.",
      inputSchema: z.strictObject({
        query: z.string().min(1).describe('The task in plain words, as in "join two files".'),
      }),
      annotations: READ_ONLY,
    },
    ({ query }) => resultOf(services.rank(query)),
  );
}

function addValidateDsl(server: McpServer, services: Services): void {
  server.registerTool(
    "validate_dsl",
    {
      description: "Compiles an expression of put or filter without running it or reading data.",
      inputSchema: z.strictObject({
        expression: z.string().describe("The expression, without shell quotes."),
        kind: z.enum(["put", "filter"]).default("put").describe("The verb that it is for."),
      }),
      annotations: READ_ONLY,
    },
    async ({ expression, kind }, { mcpReq: { signal } }) => {
      const run = await services.run({ args: ["-n", kind, "--explain", "-e", expression], signal });
      if (run.exit_code === 0) return resultOf({ valid: true });
      return run.error && !run.timed_out
        ? resultOf({ valid: false, error: run.error })
        : resultOf(run, { isError: true });
    },
  );
}

function addDescribeData(server: McpServer, services: Services): void {
  server.registerTool(
    "describe_data",
    {
      description:
        "Gives each field of some data: its name, types, counts and range, and its values if it has few.",
      inputSchema: z.strictObject({
        files: z.array(z.string()).default([]).describe("Files under the server's folder."),
        stdin_text: stdinText,
        input_format: z
          .string()
          .optional()
          .describe("Such as csv, json or parquet. Without it, the format is worked out."),
        max_values: z
          .int()
          .nonnegative()
          .optional()
          .describe("A field's values are listed if it has at most this many distinct ones."),
        extra_args: z
          .array(z.string())
          .default([])
          .describe('Main flags for reading, as in ["--ifs", ";"].'),
      }),
      // It is not marked as read-only, since a flag in `extra_args` may write a file.
      annotations: { openWorldHint: false },
    },
    async ({ files, stdin_text, input_format, max_values, extra_args }, { mcpReq: { signal } }) => {
      if (files.length === 0 && stdin_text === undefined) {
        throw new Error("describe_data needs files or stdin_text");
      }
      if (extra_args.includes("-I")) {
        throw new Error("-I would replace the files with their description");
      }
      const args = [
        ...(input_format ? ["-i", input_format] : ["--auto"]),
        ...extra_args,
        // After --from, a name is a file even if it looks like a flag or a verb.
        ...files.flatMap((file) => ["--from", file]),
        ...["--ojson", "describe"],
        ...(max_values === undefined ? [] : ["-n", String(max_values)]),
      ];
      return descriptionIn(await services.run({ args, input: stdin_text, signal }));
    },
  );
}

function descriptionIn(run: RunResult): CallToolResult {
  if (run.exit_code !== 0) return resultOf(run, { isError: true });
  if (run.stdout_truncated) {
    throw new Error("the description is longer than the output limit; lower max_values");
  }
  // The text is the command's own, since parsing it would round integers of more than 53 bits.
  const text = `{"fields": ${run.stdout.trim() || "[]"}, "stderr": ${JSON.stringify(run.stderr)}}`;
  return {
    content: [{ type: "text", text }],
    structuredContent: JSON.parse(text) as Record<string, unknown>,
  };
}

function addRun(server: McpServer, services: Services): void {
  server.registerTool(
    "run",
    {
      description:
        "Runs a millrace command line, and gives its exit code, its output and any failure. It can read and write files under the server's folder, and has no shell and no network.",
      inputSchema: z.strictObject({
        args: z
          .array(z.string())
          .min(1)
          .describe('The words after millrace, unquoted, as in ["--c2j", "head", "a.csv"].'),
        stdin_text: stdinText,
        timeout_seconds: z
          .number()
          .positive()
          .optional()
          .describe("A time limit, if it is to be shorter than the server's."),
      }),
      annotations: { destructiveHint: true, openWorldHint: false },
    },
    async ({ args, stdin_text, timeout_seconds }, { mcpReq: { signal } }) => {
      const run = await services.run({ args, input: stdin_text, timeout: timeout_seconds, signal });
      return resultOf(run, { isError: run.error !== undefined });
    },
  );
}

/** The data is also given as text, which is all that some clients read. */
function resultOf(data: object, { isError = false } = {}): CallToolResult {
  return {
    content: [{ type: "text", text: JSON.stringify(data) }],
    structuredContent: { ...data },
    isError,
  };
}
