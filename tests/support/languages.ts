import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { draw, textAt } from './documents.ts';
import { need } from './needs.ts';
import { defer, run, temporaryFolder } from './scope.ts';

export const russian = 'Завтра будет сильный ветер, возьмите тёплую куртку';
export const russianPicture = () => draw(700, 60, textAt(16, 38, russian));

/** Its second word is smeared, so that any reading of it is a guess. */
export function smudgedPng() {
  const smeared = `<filter id="smear"><feGaussianBlur stdDeviation="2.3 1.6"/></filter>${textAt(112, 38, 'Kqzvrnx', 'filter="url(#smear)"')}`;
  return draw(480, 60, textAt(16, 38, 'Captain') + smeared + textAt(212, 38, 'leaves the harbour today'))
    .png()
    .toBuffer();
}

export function debianModel(code) {
  need('tessdata');
  return `/usr/share/tesseract-ocr/5/tessdata/${code}.traineddata`;
}

async function tarballOf(code) {
  const folder = temporaryFolder();
  const model = join(folder, `package/4.0.0_best_int/${code}.traineddata.gz`);
  mkdirSync(dirname(model), { recursive: true });
  writeFileSync(model, gzipSync(readFileSync(debianModel(code)), { level: 1 }));
  return (await run('tar', ['-cz', 'package'], { cwd: folder })).bytes;
}

/**
 * An npm registry on loopback with Debian's models. `env` points SmrtHub at it. `deliver` sends a tarball, and a test
 * may replace it.
 */
export async function startRegistry(...codes) {
  const tarballs = new Map(await Promise.all(codes.map(async (code) => [code, await tarballOf(code)])));
  const server = createServer((request, response) => {
    registry.requests.push(request);
    const [, code, isTarball] =
      /^\/@tesseract\.js-data(?:%2f|\/)(\w+)(\/-\/.*\.tgz)?$/.exec(request.url) ?? [];
    const tarball = tarballs.get(code);
    if (!tarball) return response.writeHead(404).end('{}');
    if (isTarball) return registry.deliver(response.setHeader('Content-Length', tarball.length), tarball);
    const dist = {
      tarball: `${origin}/@tesseract.js-data/${code}/-/${code}-1.0.0.tgz`,
      integrity: `sha512-${createHash('sha512').update(tarball).digest('base64')}`,
    };
    response.end(JSON.stringify({ 'dist-tags': { latest: '1.0.0' }, versions: { '1.0.0': { dist } } }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  const registry = {
    origin,
    env: {
      npm_config_registry: origin,
      NPM_CONFIG_REGISTRY: origin,
      NO_PROXY: '127.0.0.1',
      no_proxy: '127.0.0.1',
    },
    requests: [],
    deliver: (response, tarball) => response.end(tarball),
    /** Downloads stop halfway until the returned function is called. */
    stall() {
      const { promise, resolve } = Promise.withResolvers();
      registry.deliver = (response, tarball) => {
        const half = tarball.length >> 1;
        response.write(tarball.subarray(0, half));
        void promise.then(() => response.end(tarball.subarray(half)));
      };
      return resolve;
    },
  };
  return registry;
}
