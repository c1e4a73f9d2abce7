// Bundles the MCP server with its SDK. Installed as a dependency, the SDK would be larger than all
// the rest of millrace.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licensesOf } from "./licenses.js";

export async function buildMcpServer() {
  const { metafile } = await build({
    entryPoints: ["lib/cli/assistants/mcp/server.ts"],
    outfile: "dist/mcp-server.cjs",
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    minify: true,
    metafile: true,
    plugins: [withoutAjv()],
  });
  const licenses = licensesOf(Object.keys(metafile.inputs), "mcp-server.cjs");
  writeFileSync("dist/LICENSE-mcp-server.txt", licenses);
}

/**
 * The SDK has a copy of Ajv, without its licence, to check the forms that a server asks a user to
 * fill in. Ours asks for none, and checks the arguments of its tools with zod.
 */
function withoutAjv() {
  const contents = `
    export { default as process } from "node:process";
    export class DefaultJsonSchemaValidator {
      getValidator() {
        throw new Error("this build of the MCP SDK has no JSON Schema validator");
      }
    }`;
  return {
    name: "without-ajv",
    setup(plugin) {
      plugin.onLoad({ filter: /@modelcontextprotocol.server.dist.shimsNode\.mjs$/ }, () => ({
        contents,
      }));
    },
  };
}
