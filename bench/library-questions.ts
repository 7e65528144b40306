// Model-labelled questions about the manuals of the installed packages. Each has a phrase of the passage that
// answers it. Retrieval may be tuned on the first list only.

export const tuningQuestions = [
  ['How do I make oxc-resolver use one particular tsconfig?', 'instead of automatic discovery'],
  ['Why would incremental murmur hashing be quicker?', 'hash many small strings'],
  [
    'How can I tell whether a function wrapped with once has already run?',
    'To check whether you function has been called',
  ],
  ['How does acorn-walk represent a walking algorithm?', 'An algorithm for recursing through a syntax tree'],
  ['How do I refresh a translation of axe-core?', 'To update an existing translation file'],
  ['Why does hast-util-to-text differ from innerText?', 'small deviations from the spec'],
  ['How do I delete a directory that is not empty with fs-extra?', 'regardless of whether it has contents'],
  [
    'How do I force colours on in a terminal without a flag?',
    'For situations where using `--color` is not possible',
  ],
  ['Does selecting XInput events add to the earlier selection?', "this client's selection for that device"],
  [
    'How do I know that an IndexedDB write was committed?',
    'is the signal that everything was successfully committed',
  ],
  ['What is the drawback of the loose acorn parser?', 'treat whitespace as significant'],
  ['What happens to a hook when I add an interceptor in tapable?', 'Adding an interceptor invalidates'],
  ['Are XKB keymap requests supported by the x11 package?', 'Only a subset of the 44-request protocol'],
  ['Do brace sequences keep leading zeros?', 'all the numbers will be padded'],
];

export const heldOutQuestions = [
  ['Why would I give EventSource my own fetch?', 'where the global `fetch` function is not available'],
  [
    'Can the OpenTelemetry API package be used in a browser?',
    'intended for use both on the server and in the browser',
  ],
  ['What is Standard Schema trying to achieve?', 'no library-specific adapters'],
  ['How does authentication work with a custom X11 transport?', 'file to consult'],
  ['Can the workers of one Tesseract scheduler have different languages?', 'should all be homogenous'],
  ['How can I tell whether a path was unignored through its parent?', 'To tell the two situations apart'],
  ['What does css-what return when it parses a selector?', 'returns a two-dimensional array'],
  [
    'How do I get the browser versions that were widely available on a given date?',
    'option returns the minimum versions compatible',
  ],
  ['Where does tesseract.js load its core and languages from in a browser?', 'itself is hosted on a CDN'],
  ['Can I add my own rule for detecting the package manager?', 'A strategy can also be a function'],
  ['How do I force idb-keyval to be imported as CommonJS?', 'well-behaved bundler'],
  ['How can a websocket connection break without either side noticing?', 'when pulling the cord'],
  ['Which kleur versions are deprecated?', 'have been officially deprecated'],
  ["Does GitHub's autolink parsing have bugs?", 'contains three bugs'],
  ['How do I override the detected libc for prebuilt binaries?', 'are auto-detected but can be overridden'],
  ['Why does css-select run selectors from right to left?', 'far more efficient approach'],
  ['Does cssomnom have any dependencies?', 'zero-dependency, spec-compliant'],
  [
    'What does chalk do with braces in interpolated template values?',
    'in interpolated value strings are escaped',
  ],
  [
    'How do I get jsesc to put quotes around its output?',
    'valid JavaScript string literal wrapped in quotes',
  ],
  ['How can I mount a Playwright story by hand to debug it?', 'from the devtools console'],
  ['Which browsers does highlight.js support?', 'works on all modern browsers'],
  ['What does decodeEntities do in dom-serializer?', 'Named to match the parser option'],
  ['Does enhanced-resolve have a promise API?', 'promise APIs are offered'],
  ['Which Node version does mdast-util-gfm-footnote stay compatible with?', '`mdast-util-gfm-footnote@^2`'],
  [
    'What should I do if Tesseract.js gives other results than the command line?',
    'the settings, language data, and version are identical',
  ],
  ['Are integer sizes the same on every platform in Koffi?', 'Koffi enforces the same definition'],
  ['What is needed to run the x11 test suite, and how long does it take?', 'Full suite takes'],
  ['How do I get a dice roll from pure-rand?', 'if you emulate a dice'],
  ['How do I right-align a column with markdown-table?', 'One style for all columns'],
  ['What does parseURL return when parsing fails?', 'The return value of "failure" in the spec'],
  ['What is the accessor in esniff for?', 'provides access to current parser state'],
  ['What can nth-check be used for?', 'parse & compile nth-checks'],
  [
    'How do I declare optional arguments of a commander subcommand?',
    'In the first parameter to `.command()`',
  ],
  ['When is the cached version of linkedom faster?', 'the cached version outperforms'],
  ['How does an X client receive events longer than 32 bytes?', 'Carries only a version handshake'],
  [
    'How do I add a file from a stream to a zip with yazl?',
    'Adds a file to the zip file whose content is read from',
  ],
  ['Which RandR events can be parsed?', 'has no parser; only'],
  ['What does remapping do with source maps?', 'Remapping allows you to take the sourcemaps'],
  ["What are the benefits of zip.js's filesystem API?", 'stores the entries in a tree'],
  ['How should a consumer of interpret decide which module to load?', 'Consumers should use the exported'],
];
