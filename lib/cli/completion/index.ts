// `millrace completion`. The shell scripts ask the command for their candidates, so they never go
// out of date.
import { badOption } from "../../errors/millrace-error.js";
import { writeOut } from "../standard-output.js";
import { complete } from "./candidates.js";

const USAGE = `Usage: millrace completion bash|zsh
Prints a script that completes verbs, flags, their values and help topics.

In ~/.bashrc:  eval "$(millrace completion bash)"
In ~/.zshrc:   eval "$(millrace completion zsh)"
`;

const BASH = `_millrace() {
  local line current=\${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  while IFS= read -r line; do
    if [[ $line == :files ]]; then
      compopt -o filenames 2>/dev/null
      while IFS= read -r line; do COMPREPLY+=("$line"); done < <(compgen -f -- "$current")
    else
      COMPREPLY+=("$line")
    fi
  done < <(millrace completion complete "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -F _millrace millrace
`;

const ZSH = `#compdef millrace
_millrace() {
  local -a lines
  local outcome=1
  lines=(\${(f)"$(millrace completion complete "\${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
  compadd -- \${lines:#:files} && outcome=0
  (( \${lines[(Ie):files]} )) && _files && outcome=0
  return outcome
}
if [[ $funcstack[1] == _millrace ]]; then
  _millrace "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
  compdef _millrace millrace
fi
`;

export async function runCompletion([request, ...words]: readonly string[]): Promise<void> {
  await writeOut([answerTo(request, words)]);
}

function answerTo(request: string, words: readonly string[]): string {
  if (request === "bash") return BASH;
  if (request === "zsh") return ZSH;
  if (request === "--help" || request === "-h") return USAGE;
  if (request !== "complete") throw badOption("completion must be followed by bash or zsh");

  const { words: candidates, files } = complete(words.slice(0, -1), words.at(-1) ?? "");
  return [...candidates, ...(files ? [":files"] : [])].map((line) => `${line}\n`).join("");
}
