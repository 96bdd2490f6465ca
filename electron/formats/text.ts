import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { Buffer, isAscii } from 'node:buffer';

export interface StreamDecoder {
  write(chunk: Uint8Array): string;
  end(): string;
}

/** How many bytes an encoding is judged by. */
const SAMPLE = 16 * 1024;
const WESTERN = 'windows-1252';
const OTHER_CODE_PAGES = new Set(['Shift_JIS', 'GB18030', 'Big5', 'EUC-KR', 'windows-1251', 'windows-1253']);

/** UTF-32LE's mark begins with UTF-16LE's, so it comes first. */
const MARKS = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
] as const;

/** Without a mark, by which of every four bytes are mostly zero: these formats' own words are ASCII. */
const ZERO_PATTERNS: Record<string, string> = {
  x000: 'utf-32le',
  '000x': 'utf-32be',
  x0x0: 'utf-16le',
  '0x0x': 'utf-16be',
};

function unicodeEncoding(head: Uint8Array): string | undefined {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => head[index] === byte));
  if (marked) return marked[0];
  const sample = head.subarray(0, SAMPLE);
  const zeros = [0, 0, 0, 0];
  sample.forEach((byte, index) => (zeros[index % 4] += byte === 0 ? 1 : 0));
  return ZERO_PATTERNS[zeros.map((count) => (count > sample.length / 16 ? '0' : 'x')).join('')];
}

function isUtf8(sample: Uint8Array): boolean {
  try {
    // `stream` forgives a character that the sample's end cuts, so one whole character must be there as well.
    return /[^\0-\x7f]/.test(new TextDecoder('utf-8', { fatal: true }).decode(sample, { stream: true }));
  } catch {
    return false;
  }
}

/** UTF-8 if it can be. Else a code page: Western text has its high bytes singly, and other scripts have runs. */
function narrowEncoding(sample: Buffer): string {
  if (isUtf8(sample)) return 'utf-8';
  const words = sample.toString('latin1').match(/(?:[\x80-\xff][\x40-\xff]){3,}/g) ?? [];
  if (!words.some((word) => /[\x80-\xff]{3}|(?:[\x81-\x9f].){3}/.test(word))) return WESTERN;
  const guesses = analyse(Buffer.from(words.join(' '), 'latin1'));
  return guesses.find((guess) => OTHER_CODE_PAGES.has(guess.name))?.name ?? WESTERN;
}

function decoderOf(encoding: string): StreamDecoder {
  const decoder = iconv.getDecoder(encoding);
  return { write: (chunk) => decoder.write(asBuffer(chunk)), end: () => decoder.end() ?? '' };
}

/** ASCII reads the same in all 8-bit encodings, so the choice waits for the first byte that is not ASCII. */
function narrowDecoder(): StreamDecoder {
  let chosen: StreamDecoder | undefined;
  let held = Buffer.alloc(0);
  const choose = (): string => {
    chosen = decoderOf(narrowEncoding(held.subarray(0, SAMPLE)));
    return chosen.write(held);
  };
  return {
    write(chunk) {
      if (chosen) return chosen.write(chunk);
      const bytes = asBuffer(chunk);
      if (held.length === 0 && isAscii(bytes)) return bytes.toString('latin1');
      const asciiLength = held.length === 0 ? bytes.findIndex((byte) => byte > 0x7f) : 0;
      held = Buffer.concat([held, bytes.subarray(asciiLength)]);
      return bytes.toString('latin1', 0, asciiLength) + (held.length >= SAMPLE ? choose() : '');
    },
    end: () => (chosen ? '' : choose()) + chosen?.end(),
  };
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** CR CR LF is what a text-mode transfer makes of CR LF. */
function unifyLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\r?\n|\r/g, '\n') : text;
}

/** Decodes a stream whose first bytes are `head`. Write all of the stream to it, `head` included. */
export function textDecoderFor(head: Uint8Array): StreamDecoder {
  const encoding = unicodeEncoding(head);
  const decoder = encoding ? decoderOf(encoding) : narrowDecoder();
  let heldReturns = '';
  return {
    write(chunk) {
      const text = heldReturns + decoder.write(chunk);
      heldReturns = /\r*$/.exec(text.slice(-2))?.[0] ?? '';
      return unifyLineEnds(text.slice(0, text.length - heldReturns.length));
    },
    end: () => unifyLineEnds(heldReturns + decoder.end()),
  };
}

/** UTF-8, UTF-16 or UTF-32, with a byte-order mark or without, or an ANSI code page. Every line end becomes `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const decoder = textDecoderFor(bytes);
  return decoder.write(bytes) + decoder.end();
}
