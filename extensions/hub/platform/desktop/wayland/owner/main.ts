// A process that offers the clipboard in several formats at once, which wl-copy cannot. It reads the clip as
// JSON from standard input.
import { json } from 'node:stream/consumers';
import type { Content } from '#core/clips/clip.ts';
import { formatsOf } from '../../linux/mime-formats.ts';
import { ownClipboard } from './source.ts';

const content = (await json(process.stdin)) as Content;
ownClipboard(new Map(formatsOf(content).map(([type, bytes]) => [type, bytes])));
