import fc from 'fast-check';
import { createSseParser } from './sse-parser';

describe('the event stream parser', () => {
  const encode = (text: string) => new TextEncoder().encode(text);
  const parse = (...chunks: Uint8Array[]) =>
    chunks.flatMap(createSseParser()).map(({ event, data }) => `${event}=${data}`);

  for (const [text, messages] of [
    ['data: a\n\ndata:b\r\rdata:  c\r\n\r\n', ['message=a', 'message=b', 'message= c']],
    ['data: a\ndata\ndata: b: c\n\n', ['message=a\n\nb: c']],
    ['event: put\ndata: 1\n\ndata\n\n', ['put=1', 'message=']],
    ['event: ping\n\n', ['ping=']],
    ['\ufeffdata: ü\u2028😀\n\n', ['message=ü\u2028😀']],
    [': data: a\n\nid: 1\nretry: 5\n\nData: a\n data: a\n\n\n', []],
    ['data: unfinished\n', []],
  ] as [string, string[]][]) {
    it(`reads ${JSON.stringify(text)}, whole or byte by byte`, () => {
      expect(parse(encode(text))).toEqual(messages);
      expect(parse(...[...encode(text)].map((byte) => Uint8Array.of(byte)))).toEqual(messages);
    });
  }

  it('gives back what was sent, wherever the chunks end', () => {
    const line = fc.string({ unit: fc.constantFrom('a', ':', ' ', 'é', '😀') });
    const messages = fc.array(fc.array(line, { minLength: 1 }));
    const ending = fc.constantFrom('\n', '\r', '\r\n');
    fc.assert(
      fc.property(messages, ending, fc.array(fc.nat(300)), (sent, end, cuts) => {
        const bytes = encode(
          sent.map((lines) => lines.map((text) => `data: ${text}${end}`).join('') + end).join(''),
        );
        const starts = [0, ...cuts.sort((a, b) => a - b)];
        const chunks = starts.map((start, index) => bytes.slice(start, starts[index + 1]));
        expect(parse(...chunks)).toEqual(sent.map((lines) => `message=${lines.join('\n')}`));
      }),
    );
  });

  it('keeps only the start of an endless line or message, and reads on', () => {
    for (const piece of ['x'.repeat(50_000), `${'x'.repeat(50_000)}\ndata:`]) {
      const chunks = ['data:', ...Array(40).fill(piece), '\n\ndata: next\n\n'].map(encode);
      const [long, next] = chunks.flatMap(createSseParser());
      expect(long.data.length).toBeGreaterThan(65_000);
      expect(long.data.length).toBeLessThanOrEqual(65_536);
      expect(next.data).toBe('next');
    }
  });
});
