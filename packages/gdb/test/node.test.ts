import { once } from "node:events";
import { connect } from "node:net";
import { serveGdb } from "@bfsim/gdb/node";
import { expect, test } from "vitest";
import { Guest } from "../../linux/test/guest.js";
import { framed } from "./client.js";

function serve(port = 0) {
  const { process } = new Guest({ source: "1: b 1b" });
  let served = Promise.resolve();
  const listening = new Promise((resolve, reject) => {
    served = serveGdb(process, { port, onListening: (host, port) => resolve({ host, port }) }).catch(reject);
  });
  return { process, served, listening };
}

test("it listens on loopback, turns away what is no debugger, hears Ctrl-C, and ends when the debugger leaves", async () => {
  const { process, served, listening } = serve();
  const address = await listening;
  expect(address.host).toBe("127.0.0.1");
  await expect(serve(address.port).listening).rejects.toThrow(`cannot listen on port ${address.port}: it is in use`);
  const stranger = connect(address).resume();
  stranger.write("GET / HTTP/1.0\r\n\r\n");
  await once(stranger, "close");
  expect(stranger.bytesRead).toBe(0);

  const socket = connect(address);
  socket.write(framed("c"));
  expect(`${await once(socket, "data")}`).toBe("+");
  socket.write("\x03");
  expect(`${await once(socket, "data")}`).toMatch(/^\$T02/);
  socket.end();
  await served;
  expect(process.advance(10)).toBe("paused");
});

test("a port that cannot be is refused", async () => {
  await expect(serve(70000).listening).rejects.toThrow("a port is a number from 0 to 65535, not 70000");
});
