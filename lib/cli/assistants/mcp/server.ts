// The entry point of dist/mcp-server.cjs. It gets the rest of millrace as an argument, since
// importing that would put a second copy in the bundle.
import { McpServer } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { PLAYBOOK } from "../playbook.js";
import { addTools, type Services } from "./tools.js";

export function serve(services: Services): { close(): Promise<void> } {
  return serveStdio(() => {
    const server = new McpServer({ name: "millrace", version: services.version });
    addTools(server, services);
    addPlaybook(server);
    return server;
  });
}

function addPlaybook(server: McpServer): void {
  const description = "How to answer questions about data files with these tools.";
  const mimeType = "text/markdown";
  server.registerPrompt("millrace-playbook", { description }, () => ({
    messages: [{ role: "user", content: { type: "text", text: PLAYBOOK } }],
  }));
  server.registerResource("playbook", "millrace://playbook", { description, mimeType }, (uri) => ({
    contents: [{ uri: uri.href, mimeType, text: PLAYBOOK }],
  }));
}
