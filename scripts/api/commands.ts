import { pathToFileURL } from 'node:url';
import { Command } from 'commander';
import { entryPoint } from '../../extensions/hub/base/installation.ts';

/** Loads the CLI's command definitions, intercepting the call that would run them. */
export async function readProgram(): Promise<Command> {
  const { parseAsync } = Command.prototype;
  let program = new Command();
  Command.prototype.parseAsync = async function (this: Command) {
    program = this;
    return this;
  };
  try {
    await import(pathToFileURL(entryPoint('cli')).href);
  } finally {
    Command.prototype.parseAsync = parseAsync;
  }
  return program;
}
