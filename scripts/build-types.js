// Type-checks lib/ and writes the declarations in dist/. On the way, the `help` of each option and
// the `summary` of each verb, reader and writer become doc comments, so that they are written once.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import ts from "typescript";

const config = ts.getParsedCommandLineOfConfigFile("tsconfig.json", undefined, {
  ...ts.sys,
  onUnRecoverableConfigFileDiagnostic: (diagnostic) => report([diagnostic]),
});

const checked = ts.createProgram(config.fileNames, config.options);
report(ts.getPreEmitDiagnostics(checked));

const host = ts.createCompilerHost(config.options);
host.getSourceFile = (name, version) => {
  const file = checked.getSourceFile(name);
  return config.fileNames.includes(name)
    ? ts.createSourceFile(name, edited(file, prepareSource), version)
    : file;
};
const declarations = new Map();
host.writeFile = (name, text) => {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  const documented = ts.createSourceFile(
    name,
    edited(file, documentOption),
    ts.ScriptTarget.Latest,
    true,
  );
  declarations.set(resolve(name), edited(documented, nameOptionTable));
};
report(
  ts.createProgram(config.fileNames, { ...config.options, noCheck: true }, host).emit().diagnostics,
);

const { exports: entries } = JSON.parse(readFileSync("package.json", "utf8"));
for (const [path] of JSON.stringify(entries).matchAll(/[^"]+\.d\.ts/g)) {
  writeWithImports(resolve(path));
}

/** Most modules have no part in the public types, and their declarations would only take room. */
function writeWithImports(path) {
  const text = declarations.get(path);
  if (!declarations.delete(path)) return;
  ts.sys.writeFile(path, text);
  for (const { fileName } of ts.preProcessFile(text).importedFiles) {
    writeWithImports(resolve(dirname(path), fileName.replace(/\.js$/, ".d.ts")));
  }
}

function report(diagnostics) {
  if (diagnostics.length === 0) return;
  const formatHost = { ...ts.sys, getCanonicalFileName: (name) => name, getNewLine: () => "\n" };
  console.error(ts.formatDiagnostics(diagnostics, formatHost));
  process.exit(1);
}

/** A file's text with the `{ start, end, text }` replacements that `edit` asks for at its nodes. */
function edited(file, edit) {
  const edits = [];
  const visit = (node) => {
    edits.push(...(edit(node) ?? []));
    ts.forEachChild(node, visit);
  };
  visit(file);
  return edits
    .sort((a, b) => b.start - a.start)
    .reduce(
      (text, { start, end = start, text: inserted }) =>
        text.slice(0, start) + inserted + text.slice(end),
      file.text,
    );
}

/** Keeps help texts and defaults in the types, which carry them through spreads and imports. */
function prepareSource(node) {
  if (ts.isPropertyAssignment(node) && /^(?:help|default)$/.test(node.name.getText())) {
    const isLiteral =
      /^(?:["']|-?\d+(?:\.\d+)?$|true$)/.test(node.initializer.getText()) &&
      !ts.isBinaryExpression(node.initializer);
    return isLiteral ? [{ start: node.end, text: " as const" }] : undefined;
  }
  const definition =
    ts.isVariableStatement(node) &&
    node.declarationList.declarations[0].initializer?.arguments?.[0];
  if (!definition || !ts.isObjectLiteralExpression(definition)) return undefined;
  const [summary, holds] = ["summary", "holds"].map(
    (name) => memberOf(definition.properties, name)?.initializer?.text,
  );
  return summary && [commentBefore(node, holds ? `${summary} It holds ${holds}.` : summary)];
}

/** Moves the help text of an option from its type to a comment. */
function documentOption(node) {
  const members = ts.isPropertySignature(node) && node.type?.members;
  const help = members && memberOf(members, "help")?.type;
  if (!help?.literal?.text) return undefined;
  const fallback = memberOf(members, "default")?.type.literal?.getText();
  const comment = fallback ? `${help.literal.text} Default: \`${fallback}\`.` : help.literal.text;
  return [commentBefore(node, comment), { start: help.getStart(), end: help.end, text: "string" }];
}

/** Gives the table of a verb's options a name, which TypeScript's messages then show in its place. */
function nameOptionTable(node) {
  const declaration = ts.isVariableStatement(node) && node.declarationList.declarations[0];
  const { type } = declaration || {};
  if ((type?.qualifier ?? type?.typeName)?.getText() !== "VerbFunction") return undefined;
  const [table] = type.typeArguments;
  const name = `${declaration.name.getText().replace(/^./, (letter) => letter.toUpperCase())}Table`;
  return [
    { start: table.getStart(), end: table.end, text: name },
    { start: node.end, text: `\ntype ${name} = ${table.getText()};` },
  ];
}

function memberOf(members, name) {
  return members.find((member) => member.name?.getText() === name);
}

function commentBefore(node, comment) {
  return { start: node.getStart(), text: `/** ${comment.replaceAll("*/", "*\\/")} */\n` };
}
