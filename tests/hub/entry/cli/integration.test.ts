import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { appletScript, launchAgent } from '../../../../extensions/hub/platform/integration/macos.ts';
import { bin, createInstance } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { eventually, filesUnder, run, scopedSuite, start, temporaryFolder } from '../../../support/scope.ts';

const test = scopedSuite('desktop integration');

test('integrate adds entries that the desktop accepts and runs, and --remove leaves only what was there', async () => {
  need('xdg');
  // The desktop starts these entries without the variable, and its value needs quotes.
  const instance = createInstance({ SMRTHUB_HOME: join(temporaryFolder(), 'Clé USB 100%') });
  const env = { ...instance.env, SMRTHUB_HOME: '' };
  const defaults = instance.file(
    'dotfiles/mimeapps.list',
    '[Default Applications]\ntext/plain=editor.desktop\n',
  );
  mkdirSync(join(instance.work, '.config'));
  symlinkSync(defaults, join(instance.work, '.config/mimeapps.list'));
  const before = readFileSync(defaults, 'utf8');
  await instance.json(['integrate']);
  const added = await instance.json(['integrate']);
  assert.equal(
    added.map(({ name }) => name),
    ['login', 'launcher', 'links'],
  );
  const entries = filesUnder(instance.work).filter((path) => path.endsWith('.desktop'));
  assert.equal(await run('desktop-file-validate', entries).then(({ status, stdout }) => [status, stdout]), [
    0,
    '',
  ]);
  assert.is(
    (await run('xdg-mime', ['query', 'default', 'x-scheme-handler/smrthub'], instance)).stdout.trim(),
    'smrthub.desktop',
  );

  start('gio', ['launch', added[0].path], { env });
  const hub = await instance.connect();
  const [, command] = /\[Desktop Action toggle-pause]\nName=.*\nExec=(.*)/.exec(
    readFileSync(added[1].path, 'utf8'),
  );
  await run('sh', ['-c', command], { env });
  await eventually(() => hub.state().paused);
  assert.match(readFileSync(defaults, 'utf8'), 'smrthub.desktop');
  // xdg-open looks for a handler only where there is a display. With the hub running, nothing connects to it.
  await run('xdg-open', ['smrthub://settings?page=hotkeys'], {
    env: { ...env, WAYLAND_DISPLAY: 'none', BROWSER: 'false' },
  });
  assert.ok(instance.traces('hubwindow.deeplink.settings.parsed').length > 0);
  await hub.call('hub.exit', {});

  await instance.json(['integrate', '--remove']);
  await instance.json(['integrate', '--remove']);
  assert.equal([filesUnder(instance.work), readFileSync(defaults, 'utf8')], [[defaults], before]);

  const fresh = createInstance();
  await fresh.json(['register']);
  await fresh.json(['register', '--remove']);
  assert.equal(filesUnder(fresh.work), []);
});

test("macOS's launcher keeps an odd path as one word", async () => {
  const path = `/Users/o'neil/"A & B" \\ $HOME/node`;
  const literal = /do shell script ("(?:[^"\\]|\\.)*")/.exec(appletScript(['printf', '%s', path]))[1];
  assert.is((await run('sh', ['-c', JSON.parse(literal)])).stdout, path);
  assert.match(launchAgent('/Users/a&b/<x>.app'), '<string>/Users/a&amp;b/&lt;x>.app</string>');
});

const completers = {
  bash: (line) => [
    '-c',
    `eval "$(smrthub completions bash)"; COMP_WORDS=(${line}${line.endsWith(' ') ? '""' : ''}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _smrthub; printf '%s\\n' "\${COMPREPLY[@]}"`,
  ],
  fish: (line) => ['-c', `smrthub completions fish | source; complete -C '${line}'`],
  // zsh completes only on a terminal.
  zsh: (line) => [
    '-fc',
    `zmodload zsh/zpty; zpty z zsh -fi
    zpty -w z 'bindkey -e; autoload compinit; compinit -uD; eval "$(smrthub completions zsh)"; PS1=REA""DY'
    zpty -r z out '*READY*'
    zpty -w z $'${line}\\t\\C-aecho RESULT""IS '
    zpty -r z out '*RESULTIS*READY*'
    out=\${out##*RESULTIS}; print -r -- \${out%%$'\\r'*}`,
  ],
};

for (const [shell, argsFor] of Object.entries(completers)) {
  test(`${shell} completes commands, options, verbs and settings`, async () => {
    const { env, work } = createInstance();
    symlinkSync(bin, join(work, 'smrthub'));
    writeFileSync(join(work, '.zshrc'), '');
    const wanted = {
      'smrthub spa': 'space',
      'smrthub search --lim': '--limit',
      'smrthub --action toggle-pa': 'toggle-pause',
      'smrthub config get history.d': 'history.days',
    };
    for (const [line, word] of Object.entries(wanted)) {
      const { stdout } = await run(shell, argsFor(line), { env: { ...env, PATH: `${work}:${env.PATH}` } });
      assert.is(stdout.trim().split(/\s+/).at(-1), word, line);
    }
  });
}

test.run();
