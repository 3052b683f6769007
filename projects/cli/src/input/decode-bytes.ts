import { SourceText } from './source-text';

const SAVE = 'Save the file as UTF-8.';

/** The encoding that a file marks, by a byte-order mark, zero bytes or an XML declaration. */
function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return 'utf-16le';
  if (first === 0xfe || first === 0) return 'utf-16be';
  const head = bytes.toString('latin1', 0, 200);
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
  // Tools that convert a file to UTF-8 leave its declaration as it was.
  return declared && !/^utf/i.test(declared) ? declared : 'utf-8';
}

/** Decodes a file of any format. It guesses no code page, since a wrong guess would be published. */
export function decodeBytes(file: string, bytes: Buffer): SourceText {
  const refuse = (message: string, cure: string): never =>
    new SourceText(file, '').fail(0, 'encoding', message, cure);
  if (bytes.toString('latin1', 0, 6) === 'bplist') {
    refuse('This is a binary property list.', 'Convert it with "plutil -convert xml1".');
  }
  if (/^(fffe0000|0000feff|..000000|000000..)$/.test(bytes.toString('hex', 0, 4))) {
    refuse('The file is in UTF-32.', SAVE);
  }

  const encoding = encodingOf(bytes);
  const decode = (fatal: boolean): SourceText => {
    const decoder = new TextDecoder(encoding, { fatal });
    // Unless it streams, Node reads windows-1252 as Latin-1 and loses the euro sign.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    // A tool that converts a file with a byte-order mark often adds a second one.
    return new SourceText(file, text.replace(/^\ufeff+/, ''));
  };
  try {
    return decode(true);
  } catch (error) {
    if (error instanceof RangeError) refuse(`The encoding "${encoding}" is unknown.`, SAVE);
    const source = decode(false);
    const offset = Math.max(source.text.indexOf('\ufffd'), 0);
    return source.fail(offset, 'encoding', `This is not valid ${encoding.toUpperCase()}.`, SAVE);
  }
}
