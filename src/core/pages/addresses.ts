/** Every IPv4 block that is not the public internet, from IANA's special-purpose registry, and multicast. */
const privateBlocks =
  '0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24 192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3'
    .split(' ')
    .map((block) => block.split('/'))
    .map(([start = '', bits]) => ({ start: numberOf(start), size: 2 ** (32 - Number(bits)) }));

/**
 * Whether a page may make the app connect to `address`, which `host` resolved to. `pageHost` is empty for a
 * copy that has no web source.
 */
export function mayConnect(host: string, address: string, pageHost: string): boolean {
  return isPublicAddress(address) || (pageHost !== '' && canonical(host) === canonical(pageHost));
}

/**
 * Whether a page may have a proxy reach a name that only the proxy can resolve. Its address cannot be checked, so
 * it must be the page's own name, or one of the public internet's kind.
 */
export function mayLeaveToProxy(host: string, pageHost: string): boolean {
  const isPrivate =
    /(?:^[^.]*|\.(?:localhost|local|localdomain|internal|intranet|lan|home|corp|private|arpa))\.?$/;
  return !isPrivate.test(canonical(host)) || (pageHost !== '' && canonical(host) === canonical(pageHost));
}

export function isLoopback(host: string): boolean {
  return /^(?:127\.[\d.]+|\[::1\]|(?:.*\.)?localhost\.?)$/.test(canonical(host));
}

/** Whether an IP address is on the public internet. Returns false for anything that is not an IP address. */
export function isPublicAddress(address: string): boolean {
  const host = canonical(address);
  if (/^\d+\.\d+\.\d+\.\d+$/.test(host)) return isPublicNumber(numberOf(host));
  if (!host.startsWith('[')) return false;
  const [head = [], tail = []] = host
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  const group = (index: number): number => Number.parseInt(groups[index] ?? '', 16);
  const carried = (index: number): boolean => isPublicNumber(group(index) * 0x10000 + group(index + 1));
  // Mapped, NAT64 and 6to4 addresses lead to the IPv4 address that they carry.
  if (['0:0:0:0:0:ffff', '64:ff9b:0:0:0:0'].includes(groups.slice(0, 6).join(':'))) return carried(6);
  if (group(0) === 0x2002) return carried(1);
  if (group(0) === 0x2001) return group(1) >= 0x200 && group(1) !== 0xdb8;
  return group(0) >= 0x2000 && group(0) < 0x3fff;
}

/**
 * Normalises a host with the URL parser, which reads octal, hexadecimal and short forms as the system does.
 */
function canonical(host: string): string {
  const url = `http://${host.includes(':') && !host.startsWith('[') ? `[${host}]` : host}/`;
  return URL.canParse(url) ? new URL(url).hostname : host.replace(/^\[/, '');
}

function isPublicNumber(address: number): boolean {
  return !privateBlocks.some(({ start, size }) => address >= start && address < start + size);
}

function numberOf(dotted: string): number {
  return dotted.split('.').reduce((sum, part) => sum * 256 + Number(part), 0);
}
