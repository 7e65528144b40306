import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Hit } from '#core/entries.ts';
import { HubError } from '#core/errors.ts';
import { fileStateLabels } from '#core/search/file-states.ts';
import { type SortOrder, sortOrders } from '#core/search/query.ts';
import { oneLine } from '#core/text/excerpt.ts';
import { localDate } from '#core/text/time.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';

export function addEntryCommands(program: Command, terminal: Terminal): void {
  program
    .command('search')
    .description('search saves and history; filters: app: site: type: space: tag: after: before:')
    .argument('<query...>')
    .option('--limit <n>', 'the most hits to print', wholeNumber, 20)
    .addOption(
      new Option('--sort <order>', 'best forgives slips and ranks the hits')
        .choices(sortOrders)
        .default('newest'),
    )
    .allowUnknownOption()
    .action(async (words: string[], { limit, sort }: { limit: number; sort: SortOrder }) => {
      // "->" and "-rf" are valid search terms, but "--limt" is a mistyped option.
      const mistypedOption = words.find(
        (word) => /^--[a-z][\w-]*(?:=|$)/i.test(word) && !process.argv.includes('--'),
      );
      if (mistypedOption)
        throw new HubError(
          'usage',
          `Unknown option ${mistypedOption}. To search for it, write: smrthub search -- ${mistypedOption}`,
        );
      const { hits } = await withHub(terminal, (call) =>
        call('entry.search', {
          query: words.filter((word) => word !== '--' || words.length === 1).join(' '),
          limit,
          sort,
        }),
      );
      for (const hit of hits) await terminal.result(hit, describeHit(hit));
      if (hits.length === 0 && !terminal.json) terminal.note('Nothing found.');
    });

  program
    .command('show')
    .description('print the whole text of an entry')
    .argument('<id>')
    .action(async (id: string) => {
      const entry = await withHub(terminal, (call) => call('entry.show', { id }));
      await terminal.result(entry, entry.text || describeHit(entry));
    });

  for (const [name, pinned] of [
    ['pin', true],
    ['unpin', false],
  ] as const) {
    program
      .command(name)
      .description(pinned ? 'keep a history entry from expiring' : 'let a pinned entry expire again')
      .argument('<id>')
      .action(async (id: string) =>
        terminal.result(await withHub(terminal, (call) => call('entry.pin', { id, pinned }))),
      );
  }

  for (const [name, change] of [
    ['tag', 'add'],
    ['untag', 'remove'],
  ] as const) {
    program
      .command(name)
      .description(change === 'add' ? 'add tags to an entry' : 'remove tags from an entry')
      .argument('<id>')
      .argument('<tags...>')
      .action(async (id: string, tags: string[]) => {
        const hit = await withHub(terminal, (call) => call('entry.tag', { id, [change]: tags }));
        await terminal.result(hit, describeHit(hit));
      });
  }

  program
    .command('forget')
    .description("erase an entry from all of SmrtHub's data; files in a space stay")
    .argument('<id>')
    .option('--confirm', 'required, because this cannot be undone')
    .option('--twins', 'also erase the other saves of the same content')
    .action(async (id: string, { confirm, twins }: { confirm?: true; twins?: true }) => {
      if (!confirm) throw new HubError('usage', 'Forgetting cannot be undone. Add --confirm to go ahead.');
      const result = await withHub(terminal, (call) => call('entry.forget', { id, confirm, twins }));
      await terminal.result(
        result,
        ['Forgotten.', ...result.keptFiles.map((file) => `Still in your space: ${file}`)].join('\n'),
      );
      for (const twin of result.keptTwins)
        terminal.note(`The same content is still listed as the save ${twin.id}, ${oneLine(twin.title)}.`);
      if (result.keptTwins[0])
        terminal.note(`To erase it too: smrthub forget ${result.keptTwins[0].id} --confirm --twins`);
    });
}

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Math.min(Number(text), 100_000);
}

export function describeHit({
  id,
  kind,
  at,
  title,
  snippet,
  source,
  files,
  fileState,
  tags,
  corrections = [],
}: Hit): string {
  const origin = source.type === 'unknown' ? '' : source.path || source.app;
  const corrected = corrections.map(({ typed, found }) => `"${found}" for "${typed}"`).join(', ');
  const details = [
    snippet === title ? '' : snippet,
    origin,
    ...files,
    fileState ? fileStateLabels[fileState] : '',
    tags.map((tag) => `#${tag}`).join(' '),
    corrected,
  ]
    .filter(Boolean)
    .map((line) => `    ${oneLine(line)}`);
  return [`${id}  ${kind.padEnd(7)}  ${localDate(Date.parse(at))}  ${oneLine(title)}`, ...details].join('\n');
}
