/** The line by which `skill install` knows a file as its own. */
export const SKILL_NAME_LINE = "name: millrace";

/** How an assistant should use the command, in the format of an Agent Skill. */
export const PLAYBOOK = `---
${SKILL_NAME_LINE}
description: >
  Filter, sort, join, reshape, summarize and convert CSV, TSV, JSON, Parquet, xlsx and log files
  with the millrace command, which has the verbs of Miller (mlr). Use it for questions about a data
  file, and before writing a millrace command line.
---

# Working with millrace

A command is main flags, then verbs joined by \`then\`, then files:

    millrace --icsv --ojson filter '$quantity > 20' then sort -nr quantity orders.csv

Each step below names a shell command and, in brackets, the tool of \`millrace mcp\` that does it.

## 1. Look at the data

    millrace --auto --ojson describe orders.csv

[describe_data] This gives each field's name, types and range, and its values if it has few. Spell
names and values as they appear there, since a comparison with a wrong one just matches nothing. A
field with a lower count than the others is missing from some records. \`--auto\` works out the
format, and \`millrace inspect orders.csv\` shows what it found.

## 2. Look up the verbs and functions

    millrace which "mean for each group"
    millrace help verb stats1 --as-json
    millrace help --as-json --index

[which, list_capabilities] The first suggests names, the second gives the flags of one, and the
third lists every name. Take flags from there and not from memory. Prefer a verb to an expression.

## 3. Check expressions

    millrace -n put --explain '$total = $quantity * $rate'

[validate_dsl] This compiles the expression and reads no data. A field is \`$name\`, or
\`\${unit price}\` if its name has spaces. Text goes in double quotes, and \`.\` joins it.

## 4. Run

    millrace --errors-json --icsv --ojson stats1 -a mean -f quantity -g shape orders.csv

[run] The tool takes the words after \`millrace\` as the list \`args\`, without shell quotes, and
inline data as \`stdin_text\`.

- Always name the formats, or give \`--auto\`. The default is lines of key=value pairs.
- End the chain with \`then head -n 20\` until you know how large the result is.
- A failure is a JSON object with \`error\` and \`kind\`, and often \`hint\`, \`did_you_mean\`, \`file\`
  and \`line\`. Read the warnings on standard error too: they tell of misspelled fields.
- \`-I\` replaces the input files, and \`tee\`, \`split\` and redirects overwrite theirs. Use them only
  when the user wants files changed.
- The tools start no process, use no network, and open files only under the server's folder. If a
  result has \`stdout_truncated\` or \`timed_out\`, ask for less.
`;
