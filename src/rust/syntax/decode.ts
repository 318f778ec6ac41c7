// Turns a file's bytes into the text that all offsets refer to: no BOM, and `\n` line ends.
// What is not UTF-8 is not Rust, but is still decoded, since it may disprove a finding in another file.

export interface Decoded {
  text: string;
  /** Why nothing in the text may be reported on. */
  problem?: string;
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true });

/** A file that was not read, such as one past the limit of size. */
export interface Unread {
  reason: string;
}

export type FileContent = Uint8Array | Unread;

export function isUnread(content: FileContent): content is Unread {
  return "reason" in content;
}

export function byteLengthOf(content: FileContent | undefined): number {
  return !content || isUnread(content) ? 0 : content.length;
}

export function decode(bytes: FileContent): Decoded {
  if (isUnread(bytes)) {
    return { text: "", problem: bytes.reason };
  }
  const utf16 = utf16Encoding(bytes);
  if (utf16) {
    return {
      text: withUnixLineEnds(new TextDecoder(utf16).decode(bytes)),
      problem: "not UTF-8: it looks like UTF-16",
    };
  }
  try {
    const text = withUnixLineEnds(strictUtf8.decode(bytes));
    const isCommentedOut = !text.includes("\n") && text.includes("\r") && text.includes("//");
    return isCommentedOut
      ? {
          text,
          problem: "its lines end in a bare CR, so its first `//` comment reaches to the end of the file",
        }
      : { text };
  } catch {
    const text = withUnixLineEnds(new TextDecoder().decode(bytes));
    const line = text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
    return { text, problem: `not UTF-8: invalid bytes on line ${line}` };
  }
}

/** Known by a BOM, or by a zero byte in the first character. */
function utf16Encoding([first, second]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if ((first === 0xff && second === 0xfe) || (second === 0 && first !== 0)) {
    return "utf-16le";
  }
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? "utf-16be" : undefined;
}

function withUnixLineEnds(text: string): string {
  return text.includes("\r") ? text.replaceAll("\r\n", "\n") : text;
}
