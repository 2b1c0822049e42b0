import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { ENV } from "./process.ts";
import { inRoot } from "./project.ts";

// The server needs every one of these keys. Without some it answers with no diagnostics rather than an error.
const SETTINGS = {
  validate: "on",
  nodePath: null,
  experimental: {},
  problems: {},
  rulesCustomizations: [],
  codeAction: { disableRuleComment: { enable: true, location: "separateLine" }, showDocumentation: { enable: true } },
};

/** JSON-RPC over a child's standard streams. `answer` serves the requests that the child makes. */
function connect(child, answer) {
  const pending = new Map();
  let lastId = 0;
  let buffer = Buffer.alloc(0);
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const receive = ({ id, method, params, result, error }) => {
    if (id === undefined) return;
    if (method) send({ id, result: answer(method, params) });
    else if (error) pending.get(id).reject(new Error(error.message));
    else pending.get(id).resolve(result);
  };
  child.stdout.on("data", (chunk) => {
    buffer = Buffer.concat([buffer, chunk]);
    for (let gap; (gap = buffer.indexOf("\r\n\r\n")) >= 0;) {
      const end = gap + 4 + Number(/Content-Length: (\d+)/.exec(buffer.subarray(0, gap))[1]);
      if (buffer.length < end) return;
      receive(JSON.parse(buffer.subarray(gap + 4, end)));
      buffer = buffer.subarray(end);
    }
  });
  child.on("exit", () => pending.forEach(({ reject }) => reject(new Error("The language server exited."))));
  return {
    notify: (method, params) => send({ method, params }),
    request: (method, params) =>
      new Promise((resolve, reject) => {
        pending.set(++lastId, { resolve, reject });
        send({ id: lastId, method, params });
      }),
  };
}

function applyEdits(text, edits) {
  const lines = text.split("\n");
  const offset = ({ line, character }) => lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, character);
  return edits
    .toSorted((a, b) => offset(b.range.start) - offset(a.range.start))
    .reduce(
      (all, { range, newText }) => all.slice(0, offset(range.start)) + newText + all.slice(offset(range.end)),
      text,
    );
}

/** Starts ESLint's language server on a project, and plays the editor's part. */
export async function startEditor({ folder }) {
  const server = inRoot("editor/node_modules/.bin/vscode-eslint-language-server");
  const child = spawn(server, ["--stdio"], { cwd: folder, env: ENV, stdio: ["pipe", "pipe", "inherit"] });
  // The server does not wait for its own requests before it answers a command.
  let onCommand;
  const { notify, request } = connect(child, (method, params) => {
    if (method === "workspace/configuration") return params.items.map(() => SETTINGS);
    if (method === "workspace/applyEdit" || method === "eslint/openDoc") onCommand(params);
    return method === "workspace/applyEdit" ? { applied: true } : null;
  });
  await request("initialize", { processId: process.pid, rootUri: pathToFileURL(folder).href, capabilities: {} });
  notify("initialized", {});

  function open(name, text) {
    const textDocument = { uri: pathToFileURL(path.join(folder, name)).href };
    let version = 1;
    notify("textDocument/didOpen", { textDocument: { ...textDocument, languageId: "typescript", version, text } });
    const document = {
      text,
      diagnostics: async () => (await request("textDocument/diagnostic", { textDocument })).items,
      actions: (diagnostic) =>
        request("textDocument/codeAction", {
          textDocument,
          range: diagnostic.range,
          context: { diagnostics: [diagnostic] },
        }),
      type(text) {
        document.text = text;
        notify("textDocument/didChange", {
          textDocument: { ...textDocument, version: ++version },
          contentChanges: [{ text }],
        });
      },
      /** Picks a code action and applies its edit. Gives what the server asked the editor to do. */
      async pick({ command }) {
        const asked = new Promise((resolve) => (onCommand = resolve));
        await request("workspace/executeCommand", command);
        const params = await asked;
        if (params.edit) document.type(applyEdits(document.text, params.edit.documentChanges[0].edits));
        return params;
      },
    };
    return document;
  }

  async function stop() {
    if (child.kill()) await once(child, "exit");
  }

  return { open, stop };
}
