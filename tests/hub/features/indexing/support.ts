import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as assert from 'uvu/assert';
import { recordsFolderName } from '#core/spaces/records.ts';
import { eventually, filesUnder } from '../../../support/scope.ts';

export function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** Waits until a search gives exactly these hits, compared by the fields that they name. Returns the hits. */
export function finds({ hub }, query, ...expected) {
  return eventually(async () => {
    const hits = await hub.search(query);
    const named = hits.map((hit, index) => {
      const flat = { ...hit, url: hit.source.path };
      return Object.fromEntries(Object.keys(expected[index] ?? flat).map((key) => [key, flat[key]]));
    });
    assert.equal(named, expected, `the search for "${query}"`);
    return hits;
  });
}

export function recordFiles(root, topic = '') {
  const folder = join(root, recordsFolderName);
  return existsSync(folder)
    ? filesUnder(folder).filter((path) => path.endsWith('.ndjson') && path.includes(topic))
    : [];
}

export function recordsText(root) {
  return recordFiles(root)
    .map((path) => readFileSync(path, 'utf8'))
    .join('');
}

export function published(root, text) {
  return eventually(() => recordsText(root).includes(text) && recordFiles(root, '.holds').length > 0);
}

/** Copies as a sync tool does, with the files' times. */
export function carry(from, to, filter = () => true) {
  for (const path of filesUnder(from).filter((file) => !file.endsWith('.tmp') && filter(file)))
    cpSync(path, path.replace(from, to), { preserveTimestamps: true });
}

export const isRecord = (path) => path.includes(recordsFolderName);
