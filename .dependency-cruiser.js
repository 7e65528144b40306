// Which folder of the hub may import which. docs/architecture.md explains the layers.

/** The children of each folder. Each may import only those after it, so there can be no circle among them. */
const orders = {
  'extensions/hub': ['entry', 'hub.ts', 'api', 'features', 'store', 'platform', 'base'],
  'extensions/hub/features': [
    'health',
    'updates',
    'compliance',
    'backup',
    'encryption',
    'indexing',
    'chat',
    'extraction',
    'providers',
    'web',
    'library',
    'saving',
    'capture',
    'configuration',
  ],
  'extensions/hub/features/compliance': ['*.ts', 'bundles', 'retention', 'guard', 'signing', 'worker'],
  'extensions/hub/store': ['ledger', 'archive', 'holds', 'spaces', 'settings'],
};

function rulesFor(parent, children) {
  const anyOf = (some) =>
    `^${parent}/(?:${some.join('|').replaceAll('.', '\\.').replace('*', '[^/]+')})(?:/|$)`;
  return [
    {
      name: 'list-each-folder-in-its-order',
      from: {},
      to: { path: `^${parent}/`, pathNot: anyOf(children) },
    },
    ...children.slice(1).map((child, index) => ({
      name: 'imports-point-down',
      from: { path: anyOf([child]) },
      to: { path: anyOf(children.slice(0, index + 1)) },
    })),
  ];
}

export default {
  forbidden: [
    ...Object.entries(orders).flatMap(([parent, children]) => rulesFor(parent, children)),
    {
      name: 'one-module-opens-sqlite',
      from: { pathNot: '^extensions/hub/base/sqlite\\.ts$' },
      to: { path: '^(?:node:)?sqlite$|better-sqlite3' },
    },
  ].map((rule) => ({ ...rule, severity: 'error' })),
  // Imports of types count too.
  options: { tsPreCompilationDeps: true, exclude: 'node_modules|^src/|^#core' },
};
