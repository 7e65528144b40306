// Draws text in Chromium and reads it with the engine. Call it after the test file's suite is made.
import sharp from 'sharp';
import { pageFromRecognised } from '#core/layout/recognised-page.ts';
import { packageRoot } from '../../../extensions/hub/base/installation.ts';
import { createRecogniser } from '../../../extensions/hub/features/extraction/ocr/recogniser.ts';
import { startBrowser } from '../../support/browser.ts';
import { defer } from '../../support/scope.ts';

export const english = `${packageRoot}/node_modules/@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz`;

export function recogniserOf(...models) {
  const recogniser = createRecogniser(models);
  defer(recogniser.close);
  return recogniser;
}

export async function startReading() {
  const page = await (await startBrowser()).newPage();
  const usual = recogniserOf(english);

  async function snip(html, style = '') {
    await page.setContent(
      `<div style='display:inline-block;padding:8px;background:#fff;font:15px/1.5 "DejaVu Sans";white-space:pre;${style}'>${html}</div>`,
    );
    return page.locator('body > div').screenshot();
  }

  async function read(png, { change = (image) => image, recogniser = usual } = {}) {
    const { data, info } = await change(sharp(png).removeAlpha())
      .greyscale()
      .raw()
      .toBuffer({ resolveWithObject: true });
    const found = await recogniser.recognise({ width: info.width, height: info.height, pixels: data });
    const { blocks } = pageFromRecognised(found, 1, 1);
    return {
      ...found,
      blocks,
      text: blocks.map(({ text }) => text).join('\n'),
      spoken: found.words.map(({ text }) => text).sort(),
    };
  }

  return { snip, read, usual };
}
