// Another program's copy: the formats come on standard input, in base64.
import { json } from 'node:stream/consumers';
import { ownClipboard } from '../../../../extensions/hub/platform/desktop/wayland/owner/source.ts';

const formats = Object.entries(await json(process.stdin));
ownClipboard(new Map(formats.map(([type, base64]) => [type, () => Buffer.from(base64, 'base64')])));
