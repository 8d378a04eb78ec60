import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { GALLERY } from "../src/model/gallery.js";
import { readLink, writeLink } from "../src/model/link.js";

// A link of a released version must always open. Never make this one anew: add a file for a new version.
const STORED = readFileSync(new URL("link-v1.txt", import.meta.url), "utf8").trim();

const linkTo = (json) => `#v1=${deflateSync(JSON.stringify(json)).toString("base64url")}`;

test("a stored link of version 1 opens", async () => {
  expect(await readLink(STORED)).toEqual({
    example: {
      source:
        "// 1 + 2⁻⁸, toward +∞\nbfmla za.h[w8, 0, vgx2], { z0.h, z1.h }, z2.h[0]\nbfadd z3.h, p0/m, z3.h, z0.h\nbfmul z3.h, z3.h, z3.h\n",
      cpu: "apple-m4+sme-b16b16",
      vl: 128,
      svl: 256,
      fpcr: 0x40_0000,
      streaming: true,
      registers: { "z0.h": "1, 2", "z2.h": "3", "z3.h": "0x3b80", "p0.h": "1, 0", x8: "1" },
    },
    outlook: { za: "vectors.h", notation: "hex", step: 2, selection: { register: "z3", size: "h", lane: 2 } },
  });
});

test("every example survives its link", async () => {
  for (const { example, outlook } of GALLERY) {
    expect(await readLink(await writeLink({ example, outlook }))).toEqual({ example, outlook });
  }
});

test("another program can write a link, with only a source", async () => {
  expect((await readLink(linkTo({ source: "nop" }))).example).toMatchObject({ source: "nop", cpu: "max", vl: 512 });
});

test.each([
  ['does not start with "#v1="', "#hello"],
  ["needs a later playground", "#v2=abc"],
  ["cut short", STORED.slice(0, -9)],
  ["damaged", "#v1=%%%"],
  ['"source" is missing', linkTo(null)],
  ['"registers" is not valid', linkTo({ source: "", registers: { "z0.h": 1 } })],
  ['"lane" is not valid', linkTo({ source: "", lane: "z32.h[0]" })],
  ['"buffers" is not valid', linkTo({ source: "", buffers: [{ name: "a" }] })],
  ["a.o is damaged", linkTo({ source: "", object: { file: "a.o", base64: "%", entry: "f" } })],
  ["no vector length", linkTo({ source: "", vl: 100 })],
  ["unknown CPU", linkTo({ source: "", cpu: "z80" })],
  ["cannot be given a starting value", linkTo({ source: "", registers: { pc: "4" } })],
  ["more than 1 MiB", linkTo({ source: " ".repeat(2 ** 21) })],
])("a broken link is refused: %s", async (message, link) => {
  await expect(readLink(link)).rejects.toMatchObject({ name: "InputError", message: expect.stringContaining(message) });
});
