import { Argument, type Command } from 'commander';
import { actions } from '#core/actions.ts';
import { settingDefinitions } from '#core/settings/definitions.ts';
import type { Terminal } from '../../terminal.ts';

// Each script runs "smrthub complete" with the words before the cursor, and falls back to file names.
const scripts = {
  bash: `_smrthub() {
  COMPREPLY=($(compgen -W "$(smrthub complete -- "\${COMP_WORDS[@]:1:COMP_CWORD-1}" "_\${COMP_WORDS[COMP_CWORD]}")" -- "\${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -F _smrthub smrthub`,
  zsh: `#compdef smrthub
_smrthub() {
  local -a found
  found=(\${(f)"$(smrthub complete -- "\${(@)words[2,CURRENT-1]}" "_$PREFIX")"})
  compadd -a found || _files
}
if [[ $funcstack[1] == _smrthub ]]; then _smrthub; else compdef _smrthub smrthub; fi`,
  fish: `complete -c smrthub -a '(smrthub complete -- (commandline -opc)[2..] _(commandline -ct))'`,
  powershell: `Register-ArgumentCompleter -Native -CommandName smrthub -ScriptBlock {
  param($word, $line, $cursor)
  $before = @($line.CommandElements | Select-Object -Skip 1 | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
  smrthub complete '--' @before "_$word"
}`,
};

export function addCompletionCommands(program: Command, terminal: Terminal): void {
  program
    .command('completions')
    .description("print a shell's script for completing commands with Tab")
    .addArgument(new Argument('<shell>').choices(Object.keys(scripts)))
    .action((shell: keyof typeof scripts) =>
      terminal.result({ shell, script: scripts[shell] }, scripts[shell]),
    );

  // The word being typed comes last, behind an underscore, because some shells drop an empty argument.
  program.command('complete [words...]', { hidden: true }).action(async (words: string[]) => {
    const typed = words.at(-1)?.slice(1) ?? '';
    for (const word of candidates(program, words.slice(0, -1), typed))
      if (word.startsWith(typed)) await terminal.result(word, word);
  });
}

function candidates(program: Command, before: string[], typed: string): string[] {
  const path = [program];
  let command = program;
  for (const word of before) {
    const inner = command.commands.find((each) => each.name() === word);
    if (!inner) continue;
    command = inner;
    path.push(inner);
  }
  const options = path.flatMap((each) => each.options);
  const awaiting = options.find(({ long, required }) => required && long === before.at(-1));
  if (awaiting)
    return awaiting.long === '--action' ? actions.map(({ verb }) => verb) : (awaiting.argChoices ?? []);
  if (typed.startsWith('-')) return [...options.flatMap(({ long }) => long ?? []), '--help'];
  if (command.commands.length > 0)
    return command
      .createHelp()
      .visibleCommands(command)
      .map((each) => each.name());
  if (before.at(-1) !== command.name()) return [];
  const [first] = command.registeredArguments;
  return command.parent?.name() === 'config' && first
    ? Object.keys(settingDefinitions(process.platform))
    : (first?.argChoices ?? []);
}
