// Loads pdf.js, with the few changes that reading needs and that it has no option for. Its version is pinned for them.
import { registerHooks } from 'node:module';
import { inflateInOneChunk } from './inflate.ts';

export type { PDFDocumentProxy, PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';

const parserUrl = import.meta.resolve('pdfjs-dist/legacy/build/pdf.worker.mjs');

/** Each adds code after the one place in the parser that has the text. */
const additions: [after: string, code: string][] = [
  // Marked content gets its ActualText, which alone spells out the glyphs of Indic and Arabic clusters.
  [
    'args = [args[0].name, args[1] instanceof Dict ? args[1].get("MCID") : null',
    ', args[1] instanceof Dict && typeof args[1].get("ActualText") === "string" ? stringToPDFString(args[1].get("ActualText")) : null',
  ],
  // An operator list with the annotations' storage is never drawn, so it needs no pixels and no outlines of glyphs.
  [
    'const opList = new OperatorList(intent, sink);',
    'if (intent & RenderingIntentFlag.OPLIST && intent & RenderingIntentFlag.ANNOTATIONS_STORAGE) partialEvaluator.options = { ...partialEvaluator.options, isNotDrawn: true };',
  ],
  [
    'const hasMask = dict.has("SMask") || dict.has("Mask");',
    'if (this.options.isNotDrawn && !this.parsingType3Font) return operatorList.addImageOps(OPS.paintImageXObject, [null, w, h, hasMask], optionalContent);',
  ],
  [
    'handleText(chars, state) {',
    'if (this.options.isNotDrawn && !this.parsingType3Font) return state.font.charsToGlyphs(chars);',
  ],
  // A picture says whether it has a mask, also when it comes from the cache.
  ['args = [objId, w, h', ', hasMask'],
];

function amended(source: string): string {
  return additions.reduce((text, [after, code]) => {
    const parts = text.split(after);
    if (parts.length !== 2) throw new Error(`This version of pdf.js does not have, once: ${after}`);
    return parts.join(after + code);
  }, source);
}

const hooks = registerHooks({
  load(url, context, next) {
    const loaded = next(url, context);
    return url === parserUrl ? { ...loaded, source: amended(String(loaded.source)) } : loaded;
  },
});
const { push, includes } = Array.prototype;
const { parse, stringify } = JSON;

export const { AnnotationMode, getDocument, ImageKind, OPS, PDFWorker, VerbosityLevel } = await import(
  'pdfjs-dist/legacy/build/pdf.mjs'
);
export const { WorkerMessageHandler }: { WorkerMessageHandler: { initializeFromPort(port: object): void } } =
  await import(/* @vite-ignore */ parserUrl);

hooks.deregister();
// Its polyfills replace these for the whole process, for corners of the standard, and are several times slower.
Object.assign(Array.prototype, { push, includes });
Object.assign(JSON, { parse, stringify });
inflateInOneChunk();
