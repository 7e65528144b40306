import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { need } from './needs.ts';
import { eventually, temporaryFolder } from './scope.ts';

const settings = {
  'Office.Common/Misc': { ShowTipOfTheDay: false, FirstRun: false },
  'Setup/Product': { ooSetupLastVersion: 99.9 },
};

/** Opens a copy of one of the fixtures in the real LibreOffice, with no first-run dialogs. */
export async function openInOffice(desktop, fixture) {
  need('office');
  const folder = temporaryFolder();
  const path = join(folder, fixture);
  writeFileSync(path, readFileSync(join(import.meta.dirname, '../fixtures', fixture)));
  const items = Object.entries(settings).flatMap(([group, values]) =>
    Object.entries(values).map(
      ([name, value]) =>
        `<item oor:path="/org.openoffice.${group}"><prop oor:name="${name}"><value>${value}</value></prop></item>`,
    ),
  );
  mkdirSync(join(folder, 'user'));
  writeFileSync(
    join(folder, 'user/registrymodifications.xcu'),
    `<oor:items xmlns:oor="http://openoffice.org/2001/registry">${items.join('')}</oor:items>`,
  );
  desktop.start('soffice', [`-env:UserInstallation=file://${folder}`, '--norestore', '--nologo', path]);
  await eventually(
    async () => (await desktop.windowTitles()).some((title) => title.includes(fixture)),
    90_000,
  );
  await desktop.focus(fixture);
  return {
    /** Selects everything and copies it. The window shows before it takes keys, so this tries until it works. */
    copy: (hub, ...selectingKeys) =>
      eventually(async () => {
        await desktop.press(...selectingKeys, 'ctrl+c');
        await hub.source();
        return (await hub.search())[0];
      }),
    /** Saves the document until it passes the test, and returns its XML. */
    saved: (test) =>
      eventually(async () => {
        await desktop.press('ctrl+s', 'sleep', '0.5');
        const xml = readFileSync(path, 'utf8');
        return xml.includes('</office:document>') && test(xml) && xml;
      }),
  };
}
