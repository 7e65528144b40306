export interface FileType {
  typeId: string;
  group: string;
  extension: string;
  /** The display name, used for the badge in the window and for the folder of a save. */
  label: string;
}

export interface Detection {
  typeId: string;
  group: string;
  /** From 0 to 1. */
  confidence: number;
  extension: string;
}

/** Each row has an id, an extension, a label, and aliases (other extensions and editors' language ids). */
const rows = [
  ['text.plain', '.txt', 'Text', 'text plaintext prose'],
  ['text.url', '.txt', 'Link', 'link'],
  ['text.email', '.txt', 'E-mail address', 'e-mail'],
  ['text.path', '.txt', 'Path', ''],
  ['text.colour', '.txt', 'Colour', 'color'],
  ['code.python', '.py', 'Python', 'pyi pyw'],
  ['code.javascript', '.js', 'JavaScript', 'mjs cjs jsx javascriptreact'],
  ['code.typescript', '.ts', 'TypeScript', 'mts cts tsx typescriptreact'],
  ['code.java', '.java', 'Java', ''],
  ['code.c', '.c', 'C', ''],
  ['code.cpp', '.cpp', 'C++', 'cc cxx hpp hh hxx'],
  ['code.csharp', '.cs', 'C#', ''],
  ['code.go', '.go', 'Go', 'golang'],
  ['code.rust', '.rs', 'Rust', ''],
  ['code.ruby', '.rb', 'Ruby', 'rake gemspec'],
  ['code.php', '.php', 'PHP', ''],
  ['code.shell', '.sh', 'Shell', 'bash zsh shellscript'],
  ['code.powershell', '.ps1', 'PowerShell', 'psm1'],
  ['code.sql', '.sql', 'SQL', ''],
  ['code.kotlin', '.kt', 'Kotlin', 'kts'],
  ['code.swift', '.swift', 'Swift', ''],
  ['code.lua', '.lua', 'Lua', ''],
  ['code.css', '.css', 'CSS', ''],
  ['code.dockerfile', '.dockerfile', 'Dockerfile', 'containerfile'],
  ['code.diff', '.diff', 'Diff', 'patch'],
  ['markup.html', '.html', 'HTML', 'htm xhtml'],
  ['markup.xml', '.xml', 'XML', 'xsd xsl xaml plist csproj'],
  ['markup.svg', '.svg', 'SVG', ''],
  ['markup.markdown', '.md', 'Markdown', ''],
  ['data.json', '.json', 'JSON', 'jsonc'],
  ['data.yaml', '.yaml', 'YAML', 'yml dockercompose'],
  ['data.toml', '.toml', 'TOML', ''],
  ['data.ini', '.ini', 'INI', ''],
  ['data.csv', '.csv', 'CSV', ''],
  ['data.tsv', '.tsv', 'TSV', ''],
  ['log.plain', '.log', 'Log', 'log'],
  ['log.stacktrace', '.log', 'Stack trace', 'traceback'],
] as const;

export type TypeId = (typeof rows)[number][0];

export const fileTypes: readonly FileType[] = rows.map(([typeId, extension, label]) => ({
  typeId,
  group: typeId.slice(0, typeId.indexOf('.')),
  extension,
  label,
}));

const byName = new Map<string, FileType>();
for (const [at, type] of fileTypes.entries()) {
  const { typeId, group, extension, label } = type;
  const aliases = rows[at]?.[3].split(' ') ?? [];
  // The first type to claim a name keeps it, so "txt" is prose.
  for (const name of [typeId, typeId.slice(group.length + 1), extension.slice(1), label, ...aliases])
    if (name && !byName.has(name.toLowerCase())) byName.set(name.toLowerCase(), type);
}

/** Finds a type by id, name or extension, such as "code.python", "python" or ".py", ignoring case. */
export function findFileType(idOrExtension: string): FileType | undefined {
  return byName.get(idOrExtension.trim().toLowerCase().replace(/^\./, ''));
}

export function detectionOf(typeId: TypeId, confidence: number): Detection {
  const { group, extension } = byName.get(typeId) as FileType;
  return { typeId, group, confidence: Math.round(confidence * 100) / 100, extension };
}
