import { Argument, type Command, InvalidArgumentError } from 'commander';
import type { RetentionStatus } from '#core/protocol/methods/evidence.ts';
import type { Params } from '#core/protocol/methods.ts';
import { type DueSave, keepReasons, type Preview } from '#core/retention/records.ts';
import { describeScope, type Hold, type Policy } from '#core/retention/rules.ts';
import { oneLine } from '#core/text/excerpt.ts';
import { formatBytes, plural } from '#core/text/measures.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import { absolute, withProgress } from '../long-call.ts';

export function addRetentionCommands(program: Command, terminal: Terminal): void {
  const retention = program
    .command('retention')
    .description('say how long saves are kept, and place legal holds');
  const { evidence } = terminal.paths;
  async function status(): Promise<RetentionStatus> {
    const found = await withHub(terminal, (call) => call('retention.status', {}));
    failIf(found.problem);
    if (found.waiting) terminal.note(`smrthub: ${found.waiting}`);
    return found;
  }
  function failIf(problem: string | undefined): void {
    if (!problem) return;
    terminal.note(`smrthub: ${problem}`);
    process.exitCode = 1;
  }
  const printStatus = (found: RetentionStatus): Promise<void> =>
    terminal.result({ path: evidence.policies, ...found }, describeStatus(found));
  const printPolicy = (policy: Policy, more = ''): Promise<void> =>
    terminal.result({ path: evidence.policies, ...policy }, describePolicy(policy) + more);
  const printHold = (hold: Hold, more = ''): Promise<void> =>
    terminal.result({ path: evidence.holds, ...hold }, describeHold(hold) + more);
  const nowOff = '\nEnforcement is off until you preview the policies and turn it on.';

  retention
    .command('status')
    .description('show policies, holds and the last verification')
    .action(async () => printStatus(await status()));

  const policy = retention
    .command('policy')
    .description('keep the saves that match for some days; the longest that matches counts');
  policy.command('list').action(async () => {
    for (const found of (await status()).policies) await printPolicy(found);
  });
  addScope(
    policy.command('add').requiredOption('--days <n>', 'how long to keep them', days).option('--name <text>'),
  ).action(async (flags: Params<'retention.addPolicy'>) =>
    printPolicy(await withHub(terminal, (call) => call('retention.addPolicy', flags)), nowOff),
  );
  policy
    .command('remove')
    .argument('<id>')
    .action(async (id: string) =>
      printPolicy(
        await withHub(terminal, (call) => call('retention.removePolicy', { id })),
        `\nRemoved.${nowOff}`,
      ),
    );

  const hold = retention
    .command('hold')
    .description('keep entries from every policy, from expiry and from "forget"');
  hold.command('list').action(async () => {
    for (const found of (await status()).holds) await printHold(found);
  });
  addScope(
    hold
      .command('add')
      .description('with no option, it holds everything')
      .argument('<name>')
      .option('--reason <text>'),
  )
    .option('--entries <id...>', 'only these entries')
    .option('--from <time>', 'only entries from this date or time on')
    .option('--until <time>', 'only entries up to this date or time')
    .action(async (name: string, flags: Omit<Params<'retention.placeHold'>, 'name'>) => {
      const placed = await withHub(terminal, (call) => call('retention.placeHold', { name, ...flags }));
      if (placed.warning) terminal.note(`smrthub: warning: ${placed.warning}`);
      await printHold(
        placed,
        `\nIt covers ${plural(placed.matches, 'entry', 'entries')} now, and any later ones that match.`,
      );
    });
  hold
    .command('release')
    .argument('<id>')
    .action(async (id: string) =>
      printHold(await withHub(terminal, (call) => call('retention.releaseHold', { id }))),
    );
  hold
    .command('restore')
    .description('put back the holds from the ledger, after their file was changed or lost')
    .action(async () => {
      for (const found of await withHub(terminal, (call) => call('retention.restoreHolds', {})))
        await printHold(found);
    });

  retention
    .command('preview')
    .description('list what enforcement would move to the trash')
    .action(() =>
      withProgress(
        terminal,
        'Looking',
        (options) => withHub(terminal, (call) => call('retention.preview', {}, options)),
        (preview) => terminal.result({ path: evidence.policies, ...preview }, describePreview(preview)),
      ),
    );
  retention
    .command('enforce')
    .description('turn removal on, after a preview, or off')
    .addArgument(new Argument('<state>').choices(['on', 'off']))
    .action(async (state: string) =>
      printStatus(await withHub(terminal, (call) => call('retention.enforce', { on: state === 'on' }))),
    );
  retention
    .command('run')
    .description('move what is past its time to the trash now')
    .option('--preview <id>', 'remove nothing unless it is what that preview listed')
    .action(({ preview }: { preview?: string }) =>
      withProgress(
        terminal,
        'Removing',
        (options) => withHub(terminal, (call) => call('retention.run', { preview }, options)),
        async (removal) => {
          for (const { id, message } of removal.failures) terminal.note(`smrthub: ${id}: ${message}`);
          if (removal.failures.length > 0) process.exitCode = 1;
          failIf(removal.problem);
          await terminal.result(
            { path: evidence.tombstones, ...removal },
            `Moved ${plural(removal.removed.length, 'save')} to the trash; ${removal.kept} kept.`,
          );
        },
      ),
    );
  retention
    .command('verify')
    .description('check the saved files against the rules, and write the signed records')
    .action(() =>
      withProgress(
        terminal,
        'Verifying',
        (options) => withHub(terminal, (call) => call('retention.verify', {}, options)),
        async (found) => {
          if (found.errorCount > 0) process.exitCode = 1;
          const advice = found.errorCount > 0 ? ' Run "smrthub verify" to see the errors.' : '';
          await terminal.result(
            found,
            `${plural(found.errorCount, 'error')}, ${plural(found.warningCount, 'warning')}.${advice}\n${found.path}`,
          );
        },
      ),
    );
  retention
    .command('export')
    .description('write the evidence to a signed folder')
    .option('--out <dir>', 'where to write it')
    .option('--operator <name>', 'who exports it (default: your account)')
    .action(({ out, operator }: Params<'retention.export'>) =>
      withProgress(
        terminal,
        'Verifying',
        (options) =>
          withHub(terminal, (call) => call('retention.export', { out: absolute(out), operator }, options)),
        (exported) => terminal.result(exported, exported.path),
      ),
    );
}

function addScope(command: Command): Command {
  return command
    .option('--space <name>', 'only saves in this space')
    .option('--source <site or app>', 'only from this site, with its subdomains, or this app')
    .option(
      '--type <type>',
      'only text, table, picture, files, a detected type such as code, or an extension',
    );
}

function days(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number of days.');
  return Number(text);
}

function describePolicy(policy: Policy): string {
  return oneLine(
    `${policy.id}  ${policy.name ? `${policy.name}: ` : ''}keep ${describeScope(policy)} for ${plural(policy.days, 'day')}`,
  );
}

function describeHold(hold: RetentionStatus['holds'][number]): string {
  return oneLine(
    `${hold.id}  ${hold.name}: hold ${describeScope(hold)}${hold.placedElsewhere ? ' in a shared space, placed on another machine' : ''}${hold.releasedUtc ? ` (released ${hold.releasedUtc})` : ''}`,
  );
}

function describeStatus({ policies, holds, enforced, health }: RetentionStatus): string {
  return [
    ...policies.map(describePolicy),
    ...holds.filter(({ releasedUtc }) => !releasedUtc).map(describeHold),
    enforced
      ? 'Enforcement is on: saves past their time go to the trash.'
      : 'Enforcement is off: no saved file is removed.',
    health ? `Last verified ${health.lastRunUtc}: ${health.lastError ?? health.status}` : 'Not verified yet.',
  ].join('\n');
}

function describePreview({ id: previewId, removable, kept, bytes, saves }: Preview): string {
  const describe = ({ id, savedUtc, title, files, kept }: DueSave): string[] => [
    `${id}  ${savedUtc.slice(0, 10)}  ${oneLine(title)}  (${kept ? `stays: ${keepReasons[kept]}` : 'goes'})`,
    ...files.map((file) => `    ${file}`),
  ];
  const unlisted = removable + kept - saves.length;
  return [
    ...saves.flatMap(describe),
    ...(unlisted > 0 ? [`And ${unlisted} more.`] : []),
    `${plural(removable, 'save')} (${formatBytes(bytes)}) would go to the trash; ${kept} past their time would stay. This is preview ${previewId}.`,
  ].join('\n');
}
