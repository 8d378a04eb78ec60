// The framing of packets, as "Overview" in the appendix "GDB Remote Serial Protocol" of GDB's manual gives it.
import { bytesOf, charactersOf, hexByte } from "./encoding.js";

/** The longest packet that a debugger may send: ZA at an SVL of 2048 bits in hex, and some more. */
export const PACKET_SIZE = 0x20100;
const CONTROL_C = "\x03";

export interface Listener {
  packet(contents: string): void;
  interrupt(): void;
}

function checksumOf(body: string): string {
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum += body.charCodeAt(at);
  return hexByte(sum & 0xff);
}

const flip = (character: string): string => String.fromCharCode(character.charCodeAt(0) ^ 0x20);

/** Turns a stream of bytes into packets, and packets into bytes. */
export class Connection {
  /** Whether packets are acknowledged, which a debugger turns off on a stream that loses nothing. */
  acknowledges = true;
  readonly #write: (bytes: Uint8Array) => void;
  readonly #listener: Listener;
  #unread = "";
  #lastSent = "";

  constructor(write: (bytes: Uint8Array) => void, listener: Listener) {
    this.#write = write;
    this.#listener = listener;
  }

  send(contents: string): void {
    const body = contents.replace(/[#$}*]/g, (character) => `}${flip(character)}`);
    this.#lastSent = `$${body}#${checksumOf(body)}`;
    this.#write(bytesOf(this.#lastSent));
  }

  receive(bytes: Uint8Array): void {
    this.#unread += charactersOf(bytes);
    while (this.#unread) {
      const [first] = this.#unread;
      const end = first === "$" ? this.#unread.indexOf("#") + 3 : 1;
      if (first === "$" && (end < 3 || end > this.#unread.length)) {
        if (this.#unread.length > 2 * PACKET_SIZE) this.#unread = "";
        return;
      }
      const piece = this.#unread.slice(0, end);
      this.#unread = this.#unread.slice(end);
      if (first === "$") this.#take(piece.slice(1, -3), piece.slice(-2));
      else if (first === CONTROL_C) this.#listener.interrupt();
      else if (first === "-" && this.acknowledges) this.#write(bytesOf(this.#lastSent));
    }
  }

  #take(body: string, checksum: string): void {
    const isWhole = !this.acknowledges || checksum.toLowerCase() === checksumOf(body);
    if (this.acknowledges) this.#write(bytesOf(isWhole ? "+" : "-"));
    if (isWhole) this.#listener.packet(body.replace(/\}(.)/gs, (_, escaped) => flip(escaped)));
  }
}
