import fc from 'fast-check';
import { fuzz } from './harness/fuzz.mjs';
import { inChild } from './harness/sandbox.mjs';
import { everyWrongType, jsonLike, mutatedText, oneOf } from './inputs/mutate.mjs';
import { ANSWERS, EXPRESSIONS, POLICY, STREAM, TEMPLATE, VERSIONS } from './inputs/samples.mjs';

const call = await inChild('parsers.mjs');
const outcomes = ['read', 'refused'];
const anyText = fc.string({ unit: 'binary' });
const sweepOf =
  (document, ...rest) =>
  () =>
    everyWrongType(document).map((text) => [text, ...rest]);
const utf8 = (text) => new TextEncoder().encode(text);

const words = oneOf([...new Set(EXPRESSIONS.join(' ').match(/'[^']*'|\w+(\.\w+)?|&&|\|\||\S/g))]);
const joined = fc
  .tuple(
    oneOf([' && ', ' || ', '&&!']),
    fc.array(oneOf(EXPRESSIONS), { minLength: 1, maxLength: 3 }),
  )
  .map(([joint, parts]) => parts.join(joint));
const expressions = fc.oneof(
  { weight: 6, arbitrary: mutatedText(oneOf(EXPRESSIONS)) },
  { weight: 2, arbitrary: mutatedText(joined) },
  { weight: 1, arbitrary: joined },
  { weight: 1, arbitrary: fc.array(words).map((list) => list.join(' ')) },
  { weight: 1, arbitrary: anyText },
);
fuzz('expressions', fc.tuple(expressions), (text) => call('expression', text), { outcomes });

fuzz('templates', fc.tuple(jsonLike(fc.constant(TEMPLATE))), (text) => call('template', text), {
  outcomes,
  sweep: sweepOf(TEMPLATE),
});

const version = fc.oneof(
  oneOf(VERSIONS),
  fc.stringMatching(/^v?[012](\.[01]{1,2}){0,3}(-[01ab](\.[01ab])?)?(\+[01a])?$/),
  mutatedText(oneOf(VERSIONS)),
  anyText,
);
fuzz('versions', fc.tuple(version, version, version), (...args) => call('versions', ...args), {
  outcomes,
});

fuzz(
  'update policies',
  fc.tuple(jsonLike(fc.constant(POLICY)), fc.boolean()),
  (...args) => call('policy', ...args),
  { outcomes, sweep: sweepOf(POLICY, true) },
);

for (const [kind, answer] of Object.entries(ANSWERS)) {
  const texts = jsonLike(fc.constant(answer));
  const bodies = fc.oneof(
    { weight: 10, arbitrary: texts },
    { weight: 1, arbitrary: texts.map((text) => Buffer.from(`\ufeff${text}`, 'utf16le')) },
    { weight: 1, arbitrary: fc.uint8Array() },
  );
  fuzz(`${kind} payloads`, fc.tuple(bodies), (body) => call('payload', kind, body), {
    outcomes,
    sweep: sweepOf(answer),
  });
}

fuzz(
  'event streams',
  fc.tuple(
    fc.oneof(mutatedText(fc.constant(STREAM)).map(utf8), fc.uint8Array()),
    fc.array(fc.noBias(fc.nat()), { minLength: 5, maxLength: 40, size: 'max' }),
  ),
  (...args) => call('stream', ...args),
  { outcomes: ['read', 'empty'] },
);

const firstOpen = { format: 1, revision: 1000, data: { at: 1000, version: '1.0' } };
const agent = 'Mozilla/5.0 (iPhone; CPU iPhone OS 17_1 like Mac OS X) Version/17.1 Mobile Safari';
fuzz(
  'the first-open record and user agents',
  fc.tuple(jsonLike(fc.constant(firstOpen)), mutatedText(fc.constant(agent))),
  (...args) => call('device', ...args),
  { outcomes, sweep: sweepOf(firstOpen, agent) },
);
