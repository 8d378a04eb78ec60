import { GdbStub } from "@bfsim/gdb";
import { expect } from "vitest";
import { Guest } from "../../linux/test/guest.js";

const checksum = (body) =>
  (Buffer.from(body, "latin1").reduce((sum, byte) => sum + byte, 0) % 256).toString(16).padStart(2, "0");
export const framed = (body) => `$${body}#${checksum(body)}`;
export const long = (value) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer).toString("hex");
/** The address of an instruction of a guest, by its index. */
export const at = (index) => (0x10000 + 4 * index).toString(16);

/** Plays a debugger, one packet at a time. */
export class Client {
  received = "";
  console = "";

  constructor(source, machine) {
    this.guest = new Guest({ source, machine });
    this.stub = new GdbStub(this.guest.process, (bytes) => {
      this.received += Buffer.from(bytes).toString("latin1");
    });
    this.xml = this.ask("qXfer:features:read:target.xml:0,ffff");
    this.names = Array.from(this.xml.matchAll(/<reg name="(\w+)"/g), ([, name]) => name);
  }

  write(text) {
    this.stub.receive(Buffer.from(text, "latin1"));
  }

  /** The last packet that came, if any did. */
  take() {
    const packets = Array.from(this.received.matchAll(/\$([^#]*)#(..)/g), ([, body, sum]) => {
      expect(sum).toBe(checksum(body));
      return body.replace(/\}(.)/gs, (_, escaped) => String.fromCharCode(escaped.charCodeAt(0) ^ 0x20));
    });
    this.received = "";
    for (const packet of packets.slice(0, -1)) this.console += Buffer.from(packet.slice(1), "hex");
    return packets.at(-1);
  }

  ask(packet) {
    this.write(framed(packet));
    this.stub.advance(300_000);
    return this.take();
  }

  number(register) {
    return this.names.indexOf(register).toString(16);
  }

  read(register) {
    return this.ask(`p${this.number(register)}`);
  }

  set(register, digits) {
    return this.ask(`P${this.number(register)}=${digits}`);
  }

  get pc() {
    return Buffer.from(this.read("pc"), "hex").readBigUInt64LE().toString(16);
  }
}
