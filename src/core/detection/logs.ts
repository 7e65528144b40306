import { type Sample, shareOf } from './sample.ts';
import type { TypeId } from './types.ts';

const frames = [
  /^at (?:async |new )?[^\s(]+(?: \[as \w+\])? ?\([^()]*(?::\d+|Native Method|Unknown Source|<anonymous>)\)/, // Java, JavaScript
  /^at (?:async )?\S+:\d+(?::\d+)?$/, // JavaScript, Rust
  /^at [\w<>`]+(?:\.[\w<>`+|[\]]*)+\(.*\)(?: in .*)?$/, // .NET
  /^[\w$./<]*@\S+:\d+:\d+$/, // Firefox, Safari
  /^File ".+", line \d+/, // Python
  /^(?:from )?\S+:\d+: ?in [`'\w]/, // Ruby, Lua
  /^\S+\.go:\d+(?: \+0x[\da-f]+)?$/,
  /^#\d+ +(?:0x[\da-f]+ |\S+\(\d+\): |\{main\}|\S+ \(.*\) at )/, // Debuggers, PHP
  /^\d+: +(?:0x[\da-f]+ - )?[\w<]+::/, // Rust
  /^\d+ +\S+ +0x[\da-f]{8,} /, // Apple
];
const traceHeading =
  /^(?:Traceback \(most recent call last\):|Exception in thread "|goroutine \d+ \[|thread '.*'.* panicked at |stack traceback:|(?:Uncaught |Caused by: )?[\w.$]*(?:Error|Exception)(?: \[\w+\])?(?::|$))/;

const clock = String.raw`\d\d:\d\d:\d\d`;
const stamp = new RegExp(
  String.raw`^(?:[\w.-]+[: |]+)?\[?(?:\d{2,4}[-/.]\d\d[-/.]\d{2,4}(?:T|,? +|_)|(?:\w{3} )?\w{3} +\d\d? |\d\d-\d\d |\d{4} )?${clock}`,
);
const level =
  /\b(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|FATAL|CRITICAL|SEVERE|LOG)\b|\[(?:\w+:)?(?:debug|info|notice|warn|error)\]/;
const entries = [
  /^\S+ \S+ \S+ \[\d\d\/\w{3}\/\d{4}[: ]/, // Web servers
  /^\[ *\d+\.\d{3,6}\] /, // The kernel
  /^(?:time|ts|level)=\S+ .*\b(?:level|msg)=/,
  /^(?:\[(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL) ?\]|(?:TRACE|DEBUG|INFO|WARN|ERROR|FATAL)[: ]|WARNING:\w)/,
  /^(?:npm (?:ERR!|WARN|error|warn) |[VDIWE]\/[\w.-]+ *(?:\( *\d+\))?: )/,
  /^\S+:\d+:(?:\d+:)? (?:fatal )?(?:error|warning|note)\b/, // Compilers
  /^(?:Start-Date: \d|End-Date: \d|Commandline: |Preparing to unpack |Unpacking \S+ \(|Setting up \S+ \(|Selecting previously )/,
];
// Chats and timetables have timestamps too, but lack these machine-written patterns.
const machinePatterns = /\w\[\d+\]|\w=\S|\w[/_]\w.*[/_]\w|\d\.\d+[.-]\d|\w:[a-z]|\b(?:kernel|systemd):/;

export function logType({ nonBlank }: Sample): TypeId | undefined {
  const lines = nonBlank.map((line) => line.slice(0, 400));
  const entryCount = lines.filter(isEntry).length;
  const frameCount = lines.filter((line) => frames.some((frame) => frame.test(line))).length;
  const evidence = frameCount + Number(frameCount > 0 && shareOf(lines, traceHeading) > 0);
  const isTrace = evidence >= 2 && evidence >= lines.length * 0.22;
  if (isTrace && entryCount < 2) return 'log.stacktrace';
  if (isTrace || (entryCount >= 2 && entryCount >= lines.length * 0.45)) return 'log.plain';
  return lines.length === 1 && stamp.test(lines[0] ?? '') && shareOf(lines, level) > 0
    ? 'log.plain'
    : undefined;
}

function isEntry(line: string): boolean {
  const stamped = stamp.exec(line)?.[0];
  if (stamped === undefined) return entries.some((entry) => entry.test(line));
  const rest = line.slice(stamped.length);
  if (level.test(line) || machinePatterns.test(rest.replace(/https?:\S+/g, ''))) return true;
  return /^\d{4}[-/]/.test(stamped) && !/^\W*\p{L}{2,20}(?: \p{L}{1,20}){0,2}: [\p{L}\p{P} ]+$/u.test(rest);
}
