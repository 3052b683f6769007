import {
  numberTest,
  readArguments,
  readComparison,
  readList,
  readMethod,
  readPercent,
  readProduct,
  readText,
  readTime,
  versionTest,
} from './parse-operands';
import { Element, FIELDS, Input, MEMBER_TESTS, Rule } from './rule';
import { Scanner } from './scanner';

/** Objects that are made by a spread take much more memory, which tells in a large template. */
function leafOf<I extends object, T extends object>(input: I, test: T): I & T {
  return Object.assign({}, input, test);
}

function hintFor(name: string): string {
  const last = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  if (/percent/i.test(name)) return 'Write percent <= 10';
  if (/^user\b|propert/i.test(name))
    return "Write app.userProperty['name'].exactlyMatches(['value'])";
  if (/instance|installation/i.test(name)) return "Write app.firebaseInstallationId in ['id']";
  if (/^version\b/.test(name)) return "Write app.version.>=(['1.2.3'])";
  const elements = Object.keys(FIELDS);
  const near = elements.find((element) =>
    [element.replace(/.*\./, ''), FIELDS[element as Element]].some(
      (word) => word.toLowerCase() === last,
    ),
  );
  return near ? `Use ${near}` : `Use one of ${elements.join(', ')}`;
}

function readInput(scanner: Scanner): Input {
  const start = scanner.index;
  let name = scanner.match(/[A-Za-z_]\w*(\s*\.\s*\w+)?/y)?.replace(/\s/g, '');
  if (name === undefined)
    return scanner.expected('a condition', "Start with an element, as in device.os == 'web'");
  if (name === 'device.dateTime') {
    scanner.refuse(name, 'Write dateTime', start);
    name = 'dateTime';
  }
  if (!Object.hasOwn(FIELDS, name))
    scanner.fail(`"${name}" is not a known element`, hintFor(name), start);
  const element = name as Element;
  if (element !== 'app.userProperty' && element !== 'app.customSignal') return { element };
  const hint = `Write ${element}['name']`;
  scanner.need('[', hint);
  const key = scanner.string() ?? scanner.expected('a name in quotes', hint);
  scanner.need(']', hint);
  return { element, key };
}

/** `app.id`, the installation id and the `device` elements. */
function readIdentity(scanner: Scanner, input: Input): Rule {
  const { element } = input;
  const form =
    element === 'device.category'
      ? '.'
      : element === 'app.id' || element === 'device.os'
        ? '=='
        : 'in';
  const hint = `Write ${element}${{ '.': ".contains(['a'])", '==': " == 'a'", in: " in ['a', 'b']" }[form]}`;
  const start = scanner.index;
  const check = (used: string, isAccepted = used === form): void => {
    if (!isAccepted)
      scanner.refuse(`${element} with ${used === '.' ? 'this method' : used}`, hint, start);
  };
  if (scanner.take('.')) {
    const test = readMethod(scanner);
    check('.', form === '.' && test.type === 'text' && /contains/i.test(test.test));
    return leafOf(input, test);
  }
  const operator = scanner.take('in') ? 'in' : readComparison(scanner);
  if (operator !== 'in' && operator !== '==' && operator !== '!=')
    scanner.fail(`${element} cannot be tested this way`, hint, start);
  check(operator, operator === form || (operator === '!=' && element === 'device.os'));
  const index = scanner.index;
  const targets = operator === 'in' ? readList(scanner) : [readText(scanner)];
  const shape =
    element === 'device.country'
      ? /^[a-z]{2}$/i
      : element === 'app.firebaseInstallationId'
        ? /^([\w-]{11}){1,2}$/
        : /^/;
  const odd = targets.find((target) => !shape.test(target));
  if (odd !== undefined) {
    scanner.refuse(
      `${JSON.stringify(odd)} here`,
      element === 'device.country'
        ? 'Use two-letter country codes'
        : 'Its installation ids have 11 or 22 characters',
      index,
    );
  }
  const rule: Rule = leafOf(input, { type: 'oneOf', targets } as const);
  return operator === '!=' ? { type: 'not', rule } : rule;
}

/** `app.version`, `app.build`, and whatever stands in `version(…)`. */
function readVersion(scanner: Scanner, input: Input, isWrapped: boolean): Rule {
  const hint = isWrapped
    ? "Write version(app.customSignal['name']) >= '1.2.3'"
    : `Write ${input.element}.>=(['1.2.3'])`;
  const start = scanner.index;
  const isMethod = scanner.take('.');
  if (isMethod === isWrapped || (isWrapped && input.element !== 'app.customSignal')) {
    scanner.refuse('this way to compare a version', hint, start);
  }
  if (isMethod) return leafOf(input, readMethod(scanner, 'version'));
  const comparison = readComparison(scanner) ?? scanner.expected('a comparison', hint);
  const index = scanner.index;
  return leafOf(input, versionTest(scanner, comparison, readText(scanner), index));
}

/** User properties and custom signals. */
function readProperty(scanner: Scanner, input: Input): Rule {
  const hint = `Write ${input.element}['name'].exactlyMatches(['text']) or ${input.element}['name'] >= 5`;
  const start = scanner.index;
  if (scanner.take('.')) {
    const test = readMethod(scanner, 'number');
    if (test.type === 'number') scanner.refuse('a comparison as a method here', hint, start);
    return leafOf(input, test);
  }
  const operator = scanner.take('in')
    ? 'in'
    : (readComparison(scanner) ?? scanner.expected('a test', hint));
  const index = scanner.index;
  const number = operator === 'in' ? undefined : scanner.number();
  if (operator !== 'in' && number !== undefined)
    return leafOf(input, numberTest(scanner, operator, number, index));

  const targets =
    operator === 'in' ? readList(scanner) : [scanner.match(/(true|false)\b/y) ?? readText(scanner)];
  scanner.refuse(`${operator} on text`, hint, start);
  if (operator !== 'in' && operator !== '==' && operator !== '!=')
    return leafOf(input, numberTest(scanner, operator, targets[0], index));
  const rule: Rule = leafOf(input, { type: 'text', test: 'exactlyMatches', targets } as const);
  return operator === '!=' ? { type: 'not', rule } : rule;
}

/** One element with its test. */
export function readClause(scanner: Scanner): Rule {
  if (scanner.match(/version\s*\(/y)) {
    const start = scanner.index;
    const input = readInput(scanner);
    if (input.key === undefined && !/version$|build$/.test(input.element))
      scanner.fail(
        `${input.element} is not a version`,
        "Write version(app.customSignal['name'])",
        start,
      );
    scanner.need(')', 'Close the parenthesis');
    return readVersion(scanner, input, true);
  }
  const input = readInput(scanner);
  const { element } = input;
  switch (element) {
    case 'percent':
      return readPercent(scanner);
    case 'dateTime':
    case 'app.firstOpenTimestamp':
      return readTime(scanner, element);
    case 'app.version':
    case 'app.build':
      return readVersion(scanner, input, false);
    case 'app.userProperty':
    case 'app.customSignal':
      return readProperty(scanner, input);
    case 'app.audiences':
    case 'app.importedSegments': {
      const hint = `Use ${MEMBER_TESTS.join(', ')}, as in ${element}.inAtLeastOne(['name'])`;
      scanner.need('.', hint);
      const test =
        MEMBER_TESTS.find((name) => scanner.take(name)) ?? scanner.expected('a method', hint);
      return { element, type: 'members', test, targets: readArguments(scanner) };
    }
    case 'app.browserAndVersion':
    case 'app.operatingSystemAndVersion': {
      const builder = element === 'app.browserAndVersion' ? 'browserName' : 'operatingSystemName';
      const hint = `Write ${element}.inOne([${builder}('Name').anyVersion])`;
      for (const token of ['.', 'inOne', '(', '[']) scanner.need(token, hint);
      const products = scanner.items(']', () => readProduct(scanner, builder));
      scanner.need(')', hint);
      return { element, type: 'products', products };
    }
    default:
      return readIdentity(scanner, input);
  }
}
