import { dirname, relative, resolve, sep } from 'node:path';
import { frameworkFree, root } from '../workspace.mjs';

const TEST_FILE = /\.(spec|type-test)\.ts$|[\\/](test-support|e2e[\\/]fuzz)[\\/]/;
// Each folder of `core` may import those that stand before it, and any other folder all of these.
const CORE_LAYERS = ['diagnosis', 'model', 'keys', 'state', 'io', 'client'];
const FRAMEWORK = /^(@angular\/|zone\.js(\/|$))/;

/** The folder of the library, or else the project, that a path lies in. */
function ownerOf(path) {
  const [top, project, folder, layer] = relative(root, path).split(sep);
  if (top !== 'projects') return { name: top };
  return project === 'ngx-liveconfig'
    ? { name: folder, isLibrary: true, layer }
    : { name: project };
}

function entryOf(specifier) {
  const [name, folder = 'src'] = specifier.split('/');
  return name === 'ngx-liveconfig' ? folder : undefined;
}

function rankOf({ name, layer }) {
  return name === 'core' && CORE_LAYERS.includes(layer) ? CORE_LAYERS.indexOf(layer) : Infinity;
}

function findFault(file, specifier) {
  const owner = ownerOf(file);
  const isTest = TEST_FILE.test(file);

  if (specifier.startsWith('.')) {
    const target = ownerOf(resolve(dirname(file), specifier));
    if (target.name === owner.name && !isTest && rankOf(target) > rankOf(owner)) return 'layer';
    if (target.name === owner.name || !(owner.isLibrary || target.isLibrary)) return undefined;
    if (target.name === 'test-support') return isTest ? undefined : 'testSupport';
    return 'relative';
  }

  // A test may put several entry points together.
  if (isTest) return undefined;
  const entry = entryOf(specifier);
  if (owner.isLibrary && entry) {
    if (entry === owner.name) return 'self';
    // The files of `core` are built as `internal`, which its list of public names alone may import.
    const isAllowed = owner.layer === 'public-api.ts' && entry === 'internal';
    if (owner.name === 'core' && !isAllowed) return 'direction';
    if (owner.name === 'src' && entry !== 'core' && entry !== 'internal') return 'direction';
  }
  const needsAngular = entry ? !frameworkFree.includes(entry) : FRAMEWORK.test(specifier);
  return needsAngular && [...frameworkFree, 'cli'].includes(owner.name) ? 'angular' : undefined;
}

/** An ESLint rule that keeps the library's entry points apart and their imports running one way. */
export const entryBoundaries = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      relative: "'{{specifier}}' crosses an entry point's border. Import it by package name.",
      testSupport: "Only tests may import '{{specifier}}'.",
      self: "'{{specifier}}' is this entry point. Use a relative import.",
      direction: "'{{specifier}}' goes the wrong way. Imports run features → src → core.",
      layer: `'{{specifier}}' is a higher layer. They are, from below: ${CORE_LAYERS.join(', ')}.`,
      angular: "'{{specifier}}' brings in Angular, and this code must run without it.",
    },
  },
  create(context) {
    function check(node) {
      const specifier = (node.source ?? node.argument?.literal)?.value;
      const messageId = typeof specifier === 'string' && findFault(context.filename, specifier);
      if (messageId) context.report({ node, messageId, data: { specifier } });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
