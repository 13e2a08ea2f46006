// The layering of the JavaScript (docs/contributing.md). Imports of types count too, except
// that two files of one folder may name each other's types.

/** Each folder may use only those before it, and the files directly in web/lib/ may use them all. */
const LIBRARY = ['checks', 'runtime', 'models', 'formats', 'design', 'engine', 'processors'];
const UI = ['widgets', 'audio', 'panels'];
const PUBLIC_API = '^web/lib/index\\.js$';

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const layered = (root, folders) =>
  folders.map((folder, i) =>
    forbid(
      `${folder}-uses-only-lower-folders`,
      { path: `^${root}/${folder}/` },
      { path: `^${root}/`, pathNot: `^${root}/(${folders.slice(0, i + 1).join('|')})/` },
    ),
  );

export default {
  forbidden: [
    forbid('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['jsdoc'] } }),
    forbid('every-import-resolves', {}, { couldNotResolve: true }),
    forbid('worklet-stands-alone', { path: '^worklet/' }, { pathNot: '^worklet/' }),
    forbid(
      'library-uses-only-the-worklet',
      { path: '^web/lib/' },
      { pathNot: '^(web/lib|worklet)/' },
    ),
    forbid(
      'library-folders-have-a-layer',
      { path: '^web/lib/' },
      { path: '^web/lib/[^/]+/', pathNot: `^web/lib/(${LIBRARY.join('|')})/` },
    ),
    ...layered('web/lib', LIBRARY),
    forbid('ui-uses-the-public-api', { path: '^web/ui/' }, { pathNot: ['^web/ui/', PUBLIC_API] }),
    ...layered('web/ui', UI),
    forbid(
      'demo-uses-the-public-api-and-the-ui',
      { path: '^web/demo/' },
      { path: '^(web|worklet|scripts|tests)/', pathNot: ['^web/(demo|ui|samples)/', PUBLIC_API] },
    ),
    forbid(
      'views-share-only-the-shell',
      { path: '^web/demo/([^/]+)/' },
      { path: '^web/demo/', pathNot: '^web/demo/($1|shell)/' },
    ),
    forbid(
      'programs-use-the-public-api',
      { path: '^web/(examples|samples)/' },
      { path: '^(web|worklet|scripts|tests)/', pathNot: ['^web/$1/', PUBLIC_API] },
    ),
    forbid(
      'command-uses-the-public-api-and-the-samples',
      { path: '^web/cli/' },
      { path: '^(web|worklet|scripts|tests)/', pathNot: ['^web/(cli|samples)/', PUBLIC_API] },
    ),
  ],
  options: {
    detectJSDocImports: true,
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
