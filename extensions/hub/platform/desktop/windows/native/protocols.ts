import koffi from 'koffi';

const queryAssociation = koffi
  .load('shlwapi.dll')
  .func('int32 AssocQueryStringW(uint32 flags, int what, str16 name, str16 verb, void *out, uint32 *length)');

// ASSOCF_IS_PROTOCOL, and ASSOCF_INIT_IGNOREUNKNOWN so that the "Pick an app" dialog does not count as a handler.
const flags = 0x1000 | 0x400;
// A desktop program has an ASSOCSTR_COMMAND. A Store app has only an ASSOCSTR_FRIENDLYAPPNAME.
const [command, appName] = [1, 4];

/** Whether a program is registered to open addresses of this scheme. */
export function hasProtocolHandler(scheme: string): boolean {
  // With no buffer, the call only measures the string. A negative result is an error.
  return [command, appName].some(
    (what) => queryAssociation(flags, what, scheme, null, null, new Uint32Array(1)) >= 0,
  );
}
