/// <reference types="node" />
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { setImmediate } from "node:timers/promises";
import type { Process } from "@bfsim/linux";
import { InputError } from "@bfsim/state";
import { GdbStub } from "./stub.js";

/** The protocol has no password, so it is never offered to other machines. */
const LOOPBACK = "127.0.0.1";
/** How long Ctrl-C may go unheard. */
const SLICE_MS = 20;
const STEPS_BETWEEN_CLOCKS = 1 << 14;
/** A debugger opens with an acknowledgement, a packet or Ctrl-C. A web page's request, for one, cannot. */
const FIRST_BYTES = [0x2b, 0x24, 0x03];

export interface ServeOptions {
  /** With 0, the system chooses a free one. */
  readonly port: number;
  /** Told once a debugger can connect. */
  readonly onListening?: (address: string, port: number) => void;
  /** Called after each slice of a run, before the debugger hears of a stop in it. */
  readonly afterSlice?: () => void;
}

/**
 * Waits on loopback for one debugger, and lets it run a process that has not yet started. It resolves when the process
 * has ended or the debugger has left. After that, `process.run()` runs what remains, and gives the exit.
 */
export async function serveGdb(process: Process, options: ServeOptions): Promise<void> {
  const socket = await accept(options);
  try {
    await converse(process, socket, options);
  } finally {
    socket.destroySoon();
  }
}

async function accept({ port, onListening }: ServeOptions): Promise<Socket> {
  if (!Number.isInteger(port) || port < 0 || port > 0xffff)
    throw new InputError(`a port is a number from 0 to 65535, not ${port}`);
  const server = createServer({ noDelay: true });
  const strangers = new Set<Socket>();
  const arrival = new Promise<Socket>((resolve) => {
    server.on("connection", (socket) => {
      strangers.add(socket);
      // An error closes the socket, which is all that matters here.
      socket.on("error", () => {});
      socket.once("data", (bytes: Buffer) => {
        if (!FIRST_BYTES.includes(bytes[0])) socket.destroy();
        else {
          socket.pause().unshift(bytes);
          resolve(socket);
        }
      });
    });
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const why = code === "EADDRINUSE" ? "it is in use" : code === "EACCES" ? "permission denied" : message;
    throw new InputError(`cannot listen on port ${port}: ${why}; choose another, or 0 for any`, { cause });
  }
  try {
    onListening?.(LOOPBACK, (server.address() as AddressInfo).port);
    const socket = await arrival;
    strangers.delete(socket);
    return socket;
  } finally {
    server.close();
    for (const socket of strangers) socket.destroy();
  }
}

async function converse(process: Process, socket: Socket, { afterSlice }: ServeOptions): Promise<void> {
  const unsent: Uint8Array[] = [];
  const stub = new GdbStub(process, (bytes) => unsent.push(bytes));
  const unread: Buffer[] = [];
  let wake = (): void => {};
  const news = (): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
    });
  socket.on("data", (bytes: Buffer) => unread.push(bytes) && wake());
  socket.on("close", () => wake());
  socket.resume();
  try {
    while (stub.status !== "closed" && (unread.length > 0 || !socket.destroyed)) {
      if (stub.status === "running") await setImmediate();
      else if (unread.length === 0) await news();
      for (const bytes of unread.splice(0)) stub.receive(bytes);
      const until = Date.now() + SLICE_MS;
      while (stub.status === "running" && Date.now() < until) stub.advance(STEPS_BETWEEN_CLOCKS);
      afterSlice?.();
      if (unsent.length > 0 && socket.writable) socket.write(Buffer.concat(unsent.splice(0)));
    }
  } finally {
    stub.close();
  }
}
