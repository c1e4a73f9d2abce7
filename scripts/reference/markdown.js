// Pieces of Markdown.

export function code(text) {
  return text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``;
}

/** Escapes what Markdown would take for markup, outside code spans. */
export function prose(text) {
  return text.replace(/(`[^`]*`)|[*<\\]/g, (match, span) => span ?? `\\${match}`);
}

export function table(headings, rows) {
  if (rows.length === 0) return [];
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}

export function fenced(language, text) {
  return `\`\`\`${language}\n${text}\n\`\`\``;
}

/** Links to the headings of a page that have these names. */
export function contents(names) {
  return names.map((name) => `[${name}](#${name})`).join(" · ");
}
