/**
 * Resolves to whether Neutralino hosts the page. It normally defines its globals with a script, which an
 * apostrophe in its folder's path breaks. The launcher then turns the script off, and it is read here as text.
 */
export async function loadRuntimeGlobals(): Promise<boolean> {
  if ('NL_PORT' in window) return true;
  if (!location.hash.startsWith('#key=')) return false;
  const script = await (await fetch('/__neutralino_globals.js')).text();
  const read = (name: string): string => new RegExp(`var NL_${name}='?([^';]*)`).exec(script)?.[1] ?? '';
  Object.assign(window, {
    NL_OS: read('OS'),
    NL_PORT: Number(read('PORT')),
    NL_TOKEN: read('TOKEN'),
    NL_PID: Number(read('PID')),
    NL_EXTENABLED: true,
    NL_ARGS: [],
    NL_CMETHODS: [],
  });
  return true;
}
