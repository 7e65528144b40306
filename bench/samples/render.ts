import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { photographed, worn } from '../../tests/support/camera.ts';

/** Writes each sample as a picture beside its text, which is the layout that the scorer reads. */
export async function renderSamples(browser, samples, folder) {
  mkdirSync(folder, { recursive: true });
  const pages = new Map();
  for (const { name, scale, html, camera, wear } of samples) {
    if (!pages.has(scale)) pages.set(scale, await browser.newPage({ deviceScaleFactor: scale }));
    await pages.get(scale).setContent(html);
    const sample = pages.get(scale).locator('body > div');
    const flat = await sample.screenshot();
    const picture = camera ? await photographed(flat, camera) : flat;
    writeFileSync(join(folder, `${name}.txt`), (await sample.innerText()).replace(/\n{2,}/g, '\n'));
    writeFileSync(
      join(folder, `${name}.${wear ? 'jpg' : 'png'}`),
      wear ? await worn(picture, wear) : picture,
    );
  }
  return folder;
}
