import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { cancelled, HubError } from '#core/errors.ts';
import type { Check } from '#core/protocol/state.ts';
import { findProgram } from '../../../base/process/programs.ts';
import type { PickKind } from '../desktop.ts';
import { parsePaths, pickHeading } from '../picking.ts';

const missing = 'Picking files needs zenity or kdialog, and neither was found.';
const fix = 'Install the zenity package, or run "smrthub extract FILE --save".';
const dismissed = 1;

function dialogProgram(): 'zenity' | 'kdialog' | undefined {
  const isKde = /kde/i.test(process.env.XDG_CURRENT_DESKTOP ?? '');
  return (isKde ? (['kdialog', 'zenity'] as const) : (['zenity', 'kdialog'] as const)).find(findProgram);
}

export function pickerCheck(): Check {
  const program = dialogProgram();
  if (program) return { name: 'file-picker', status: 'ok', detail: `Through ${program}.` };
  return { name: 'file-picker', status: 'warning', detail: missing, fix };
}

export async function pick(
  kind: PickKind,
  signal: AbortSignal,
  heading: string = pickHeading(kind),
): Promise<string[]> {
  const title = `--title=${heading}`;
  const answer = await showDialog(signal, {
    zenity: [
      title,
      '--file-selection',
      '--separator=\n',
      ...{ file: [], files: ['--multiple'], folder: ['--directory'] }[kind],
    ],
    kdialog: [
      title,
      ...{
        file: ['--getopenfilename'],
        files: ['--multiple', '--separate-output', '--getopenfilename'],
        folder: ['--getexistingdirectory'],
      }[kind],
    ],
  });
  return parsePaths(answer);
}

export async function choose(question: string, choices: string[], signal: AbortSignal): Promise<number> {
  const answer = await showDialog(signal, {
    zenity: [
      '--title=Extract',
      '--list',
      `--text=${question}`,
      '--hide-header',
      '--column=Choice',
      '--width=340',
      '--height=260',
      ...choices,
    ],
    kdialog: ['--title=Extract', '--menu', question, ...choices.flatMap((choice) => [choice, choice])],
  });
  // On a double click, some versions of zenity print the row twice.
  return Math.max(0, choices.indexOf(answer.split('|')[0] ?? ''));
}

async function showDialog(
  signal: AbortSignal,
  args: Record<'zenity' | 'kdialog', string[]>,
): Promise<string> {
  const program = dialogProgram();
  if (!program) throw new HubError('no_desktop', `${missing} ${fix}`);
  const options = { signal, maxBuffer: 16 * 1024 * 1024 };
  const { stdout } = await promisify(execFile)(program, args[program], options).catch((cause: unknown) => {
    if (signal.aborted || Object(cause).code === dismissed) return { stdout: '' };
    throw new HubError('no_desktop', `${program} failed. Check that it starts from a terminal.`, { cause });
  });
  const answer = stdout.replace(/\n+$/, '');
  if (!answer) throw cancelled();
  return answer;
}
