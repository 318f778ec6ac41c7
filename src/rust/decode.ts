/**
 * Takes a file's bytes, or the reason why they were not read. Gives text without a BOM and with `\n` line ends.
 * What is not UTF-8 is still decoded, to serve as context.
 */
export function decode(content: Uint8Array | string): { text: string; problem?: string } {
  if (typeof content === "string") {
    return { text: "", problem: content };
  }
  const normalise = (text: string): string => (text.includes("\r") ? text.replaceAll("\r\n", "\n") : text);
  const [first, second] = content;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (second === 0 && first !== 0);
  if (isLittleEndian || (first === 0xfe && second === 0xff) || (first === 0 && second)) {
    const text = new TextDecoder(isLittleEndian ? "utf-16le" : "utf-16be").decode(content);
    return { text: normalise(text), problem: "not UTF-8: it looks like UTF-16" };
  }
  try {
    return { text: normalise(new TextDecoder("utf-8", { fatal: true }).decode(content)) };
  } catch {
    const text = normalise(new TextDecoder().decode(content));
    const line = text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
    return { text, problem: `not UTF-8: invalid bytes on line ${line}` };
  }
}
