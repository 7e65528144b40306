import { basename } from 'node:path';
import { type Material, maxQuestionLength } from '#core/chat/chat.ts';
import { citedIn, citedSources } from '#core/chat/citations.ts';
import { materialBudget, type PromptInput } from '#core/chat/prompt.ts';
import { HubError } from '#core/errors.ts';
import type { LibraryPassage } from '#core/protocol/methods/chat.ts';
import { oneLine } from '#core/text/excerpt.ts';
import { createLogger } from '../../base/logs/logger.ts';
import { resolveTypedPath } from '../../base/typed-path.ts';
import { answer, type PreparedQuestion, prepareQuestion } from '../../features/chat/answer.ts';
import { readDocument } from '../../features/chat/document.ts';
import { withPassages } from '../../features/chat/library.ts';
import { createReader } from '../../features/extraction/client.ts';
import { doubtNote } from '../../features/extraction/extracted.ts';
import { requireSettings } from '../../store/settings/required.ts';
import { openSettings, type SettingsStore } from '../../store/settings/store.ts';
import { withHub } from '../connection.ts';
import type { Terminal } from '../terminal.ts';
import { resolveInput } from './inputs.ts';
import { interruptible } from './interruption.ts';
import { showProgress } from './progress-line.ts';

export interface AskOptions {
  profile?: string;
  dryRun?: boolean;
  lang?: string;
  password?: string;
  space?: string;
  folder?: string;
  history?: boolean;
}

/** Runs `smrthub ask`. It needs no running hub, and stores neither a session nor a transcript. */
export function runAsk(terminal: Terminal, args: string[], options: AskOptions): Promise<void> {
  const { profile, dryRun, space, folder, history } = options;
  const asksLibrary = space !== undefined || folder !== undefined;
  if (history && !asksLibrary) throw new HubError('usage', '--history goes with --space or --folder.');
  const file = asksLibrary ? undefined : args[0];
  const question = args
    .slice(asksLibrary ? 0 : 1)
    .join(' ')
    .trim();
  if (!question || question.length > maxQuestionLength)
    throw new HubError('usage', `Give a question of up to ${maxQuestionLength} characters.`);
  const { paths } = terminal;
  const settings = openSettings(paths, terminal.flags);
  // Invalid settings stop the command, because a default could send the document to the wrong provider.
  requireSettings(settings, /^(?:\*$|chat\.|localOcr\.)/);
  // The provider is checked first, so that a missing one is reported before a long extraction.
  const { asking } = prepareQuestion({ paths, settings }, { question, turns: [] }, profile);

  return interruptible(terminal, async (signal) => {
    const { material, sources } =
      file === undefined
        ? await searchLibrary(terminal, asking, options)
        : { material: await read(terminal, settings, file, options, signal), sources: undefined };
    const prepared = prepareQuestion({ paths, settings }, { question, material, turns: [] }, profile);
    const { prompt, recipient } = prepared;
    terminal.note(`smrthub: ${dryRun ? 'Would send' : 'Sending'} ${prompt.summary} to ${recipient}.`);
    if (!dryRun) return printAnswer(terminal, { file, sources }, prepared, signal);
    for (const note of prompt.notes) terminal.note(`smrthub: ${note}`);
    const texts = [prompt.instructions, ...prompt.messages.map(({ content }) => content)];
    await terminal.result({ file, recipient, ...prompt, sources }, texts.join('\n\n'));
  });
}

async function read(
  terminal: Terminal,
  settings: SettingsStore,
  file: string,
  { lang, password = process.env.SMRTHUB_PDF_PASSWORD }: AskOptions,
  signal: AbortSignal,
): Promise<Material> {
  const [{ paths }, values] = [terminal, settings.values()];
  const { path, unnamed } = await resolveInput(terminal, file, values['localOcr.maxFileBytes']);
  const reader = createReader('normal', () => values['localOcr.idleSeconds']);
  const onPage = (number: number, total: number): void => showProgress(`Reading page ${number} of ${total}`);
  const reading = { reader, paths, settings, signal, lang, password, onPage };
  const material = await readDocument(unnamed ? '' : basename(path), { path }, reading).finally(() => {
    reader.close();
    showProgress('');
  });
  for (const note of [material.note, doubtNote(material.doubt)]) if (note) terminal.note(`smrthub: ${note}`);
  return material;
}

type Source = Omit<LibraryPassage, 'text'> & { number: number };

async function searchLibrary(
  terminal: Terminal,
  asking: PromptInput,
  { space, folder, history }: AskOptions,
): Promise<{ material?: Material; sources: Source[] }> {
  const wanted = {
    space,
    folder: folder === undefined ? undefined : resolveTypedPath(folder),
    history,
    question: asking.question,
    tokens: materialBudget(asking),
  };
  const { name, passages } = await withHub(terminal, (call) => call('chat.findPassages', wanted));
  const numbered = passages.map((passage, index) => ({ number: index + 1, ...passage }));
  return {
    material: withPassages(undefined, name, numbered),
    sources: numbered.map(({ text: _, ...source }) => source),
  };
}

async function printAnswer(
  terminal: Terminal,
  { file, sources }: { file?: string; sources?: Source[] },
  prepared: PreparedQuestion,
  signal: AbortSignal,
): Promise<void> {
  const printed: string[] = [];
  const printNotes = ({ notes }: { notes: string[] }): void => {
    for (const note of notes) if (!printed.includes(note)) terminal.note(`smrthub: ${note}`);
    printed.push(...notes);
  };
  let printing = Promise.resolve();
  const turn = await answer(prepared, {
    signal,
    log: createLogger(terminal.paths, 'cli'),
    onTurn: printNotes,
    onText(text) {
      if (!terminal.json) printing = printing.then(() => terminal.stream([text]));
    },
  });
  await printing;
  if (!terminal.json && turn.answer && !turn.answer.endsWith('\n')) await terminal.stream(['\n']);
  printNotes(turn);
  const { question, recipient, notes, sent, error } = turn;
  const pages = citedIn(turn.answer, sent, prepared.asking.material?.unit);
  const cited = sources && citedSources({ answer: turn.answer, sources });
  const list = cited
    ?.map(({ number, title, file: path }) => `\n[result ${number}] ${oneLine(path ?? title)}`)
    .join('');
  if (!signal.aborted)
    await terminal.result(
      { file, question, answer: turn.answer, pages, sources: cited, recipient, notes, error },
      list || undefined,
    );
  if (error) throw new HubError(error.code, error.message);
}
