// The rules about which folder may import which. docs/architecture.md explains the layers.

const hub = '^extensions/hub';
const layers = ['entry/', 'hub\\.ts', 'api/', 'features/', 'store/', 'platform/', 'base/'];

/** The folders directly below one, in an order: each may import only those after it. */
function ordered(name, parent, children) {
  const anyOf = (some) => `${parent}/(?:${some.join('|')})`;
  return children.slice(1).map((child, index) => ({
    name,
    severity: 'error',
    from: { path: anyOf([child]) },
    to: { path: anyOf(children.slice(0, index + 1)) },
  }));
}

/** No circle of imports among the folders directly below one. */
function acyclic(parent) {
  const child = `${parent}/[^/]+$`;
  return {
    name: 'no-folder-circles',
    severity: 'error',
    scope: 'folder',
    from: { path: child },
    to: { path: child, circular: true },
  };
}

export default {
  forbidden: [
    ...ordered('layers-import-downward', hub, layers),
    {
      name: 'no-other-layer',
      severity: 'error',
      from: {},
      to: { path: `${hub}/`, pathNot: `${hub}/(?:${layers.join('|')})` },
    },
    ...['entry', 'api', 'features', 'features/compliance', 'store', 'platform', 'base'].map((parent) =>
      acyclic(`${hub}/${parent}`),
    ),
    {
      name: 'one-module-opens-sqlite',
      severity: 'error',
      from: { pathNot: `${hub}/base/sqlite\\.ts` },
      to: { path: '^(?:node:)?sqlite$' },
    },
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    exclude: 'node_modules|^src/|^#core',
  },
};
