import { appReader } from './app-reader';
import { SourceText } from './source-text';

const SAVE = 'Save the file as UTF-8.';

/** A tool that converts a file with a byte-order mark often adds a second one. */
const withoutMarks = (text: string): string => text.replace(/^\ufeff+/, '');

/** The code page that an XML file declares. */
function codePageOf(bytes: Buffer): string | undefined {
  const head = bytes.toString('latin1', 0, 200);
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
  // Tools that convert a file to UTF-8 leave its declaration as it was.
  return declared && !/^utf/i.test(declared) ? declared : undefined;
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

  const codePage = codePageOf(bytes);
  if (codePage) {
    try {
      const decoder = new TextDecoder(codePage, { fatal: true });
      // Unless it streams, Node reads windows-1252 as Latin-1 and loses the euro sign.
      return new SourceText(file, decoder.decode(bytes, { stream: true }) + decoder.decode());
    } catch (error) {
      const problem = error instanceof RangeError ? 'is unknown' : 'does not fit the file';
      refuse(`The encoding "${codePage}" ${problem}.`, SAVE);
    }
  }
  const decoded = appReader.decodeText(bytes);
  if (typeof decoded === 'string') return new SourceText(file, withoutMarks(decoded));
  return new SourceText(file, decoded.text).fail(decoded.index, 'encoding', decoded.message, SAVE);
}
