import { lstatSync, readdirSync, readFileSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { bfsim, folder, success } from "./command.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const SAVINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16LE with no mark": utf16,
  "UTF-16BE with no mark": (text) => utf16(text).swap16(),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  "Latin-1 with no-break spaces": (text) => Buffer.from(text.replaceAll(" ", "\xa0"), "latin1"),
  capitals: (text) => Buffer.from(text.toUpperCase()),
  tabs: (text) => Buffer.from(text.replaceAll(" ", "\t")),
  "no last line end": (text) => Buffer.from(text.trimEnd()),
  "a last Ctrl-Z": (text) => Buffer.from(`${text}\x1a`),
  gzip: (text) => gzipSync(utf16(`\ufeff${text}`)),
};

const CASE = '{"code": ["0x65020020"], "state": {"vl": 128, "z1.h": [1], "z2.h": [2]}}';
const ANSWER = `{"changes":{"z0":"${"4040".repeat(8)}"}}\n`;

describe.each(Object.entries(SAVINGS))("saved with %s", (_, save) => {
  const byteByByte = (text) => Array.from(save(text), (byte) => Buffer.of(byte));

  test("source", async () => {
    expect(await bfsim("asm", { input: save("// café\n\nbfadd z0.h, z1.h, z2.h\n") })).toEqual(success("0x65020020\n"));
  });

  test("words", async () => {
    expect(await bfsim("disasm", { input: save("# café\n0x65020020 \n") })).toEqual(
      success("bfadd z0.h, z1.h, z2.h\n"),
    );
  });

  test("a state", async () => {
    const directory = folder({ "k.s": "bfadd z0.h, z1.h, z1.h" });
    const input = save('// café\n{\n "vl": 128,\n "z1.h": [1.5],\n}\n');
    expect(await bfsim("run k.s --state -", { directory, input })).toEqual(success("z0.h[0..7]  all 3\n"));
  });

  test("cases, however they are cut into chunks", async () => {
    const text = `${CASE}\n\n# café\n[]\n${CASE} // again\n`;
    const stdout = `${ANSWER}{"error":"line 4: a case must be a JSON object, not a list"}\n${ANSWER}`;
    for (const input of [save(text), byteByByte(text)]) expect((await bfsim("batch", { input })).stdout).toBe(stdout);
  });
});

test("Windows-1252 dashes are dashes, but a string in a legacy encoding is refused", async () => {
  const pasted = Buffer.from("BFMLA ZA.H[W8, 0, VGx2], { Z0.H\x96Z1.H }, Z0.H[0]", "latin1");
  expect(await bfsim("asm", { input: pasted })).toEqual(success("0xc1101020\n"));
  const { status, stderr } = await bfsim("asm", { input: Buffer.from('nop\n.asciz "caf\xe9"', "latin1") });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^<stdin>:2:12: error: this string is not UTF-8/)]);
});

test.each([
  ["asm gone.s", "cannot read gone.s: no such file or directory"],
  ["asm .", "cannot read .: it is a directory"],
  ["batch cut.gz", "cannot read cut.gz: its gzip data ends early"],
  ["asm wide.s", "wide.s is in UTF-32; save it as UTF-8"],
  ["asm huge.s", "cannot read huge.s: it is larger than the limit of 256 MiB"],
  ["asm k.s -o gone/k.txt", "cannot write gone/k.txt: no such file or directory"],
])("%s is refused in one line", async (args, message) => {
  const files = {
    "cut.gz": gzipSync(CASE).subarray(0, 30),
    "wide.s": Buffer.of(255, 254, 0, 0),
    "huge.s": "",
    "k.s": "nop",
  };
  const directory = folder(files);
  truncateSync(join(directory, "huge.s"), 2 ** 28 + 1);
  expect(await bfsim(args, { directory })).toEqual({ status: 1, stdout: "", stderr: `bfsim: error: ${message}\n` });
});

test("NaN, infinities and -0.0 are read as Python writes them", async () => {
  const state = '{"vl": 128, "z1.h": [NaN, -Infinity, -0.0, Infinity], "z2.h": [-0.0]}';
  const { stdout } = await bfsim("batch", { input: `{"text": "NaN", "code": ["0x65020020"], "state": ${state}}` });
  expect(JSON.parse(stdout)).toEqual({ changes: { z0: "c07f80ff0080807f".repeat(2) } });
});

test("a line past the limit gets one error, and the rest go on", async () => {
  const input = [...Array(40).fill(Buffer.alloc(2 ** 20, "x")), `x\n${CASE}\n{]\n{\n`];
  const lines = (await bfsim("batch", { input })).stdout.split(/(?<=\n)/);
  expect(lines).toEqual([
    '{"error":"line 1: the line is longer than the limit of 16 MiB"}\n',
    ANSWER,
    expect.stringContaining("line 3: not JSON"),
    expect.stringContaining("line 4: a case is a whole JSON object on one line"),
  ]);
});

describe("an output file", () => {
  test("is packed if its name says so", async () => {
    const directory = folder({ "k.gz": "old" });
    expect(await bfsim("asm -o k.gz", { directory, input: "nop" })).toEqual(success(""));
    expect(gunzipSync(readFileSync(join(directory, "k.gz"))).toString()).toBe("0xd503201f\n");
  });

  test("is written through a link", async ({ skip }) => {
    const directory = folder({ real: "old" });
    try {
      symlinkSync("real", join(directory, "link"));
    } catch (error) {
      skip(process.platform === "win32" && error.code === "EPERM", "on Windows, a link to a file needs a privilege");
      throw error;
    }
    expect(await bfsim("asm -o link", { directory, input: "nop" })).toEqual(success(""));
    expect(readFileSync(join(directory, "real"), "utf8")).toBe("0xd503201f\n");
    expect(lstatSync(join(directory, "link")).isSymbolicLink()).toBe(true);
  });

  test("stays as it was after an error or Ctrl-C", async () => {
    const directory = folder({ out: "old" });
    expect((await bfsim("vectors add --bfloat16 -o out", { directory })).status).toBe(1);
    const onInterrupt = (handler) => {
      setImmediate(handler);
      return () => {};
    };
    expect((await bfsim("vectors bfadd --count 1e9 -o out", { directory, onInterrupt })).status).toBe(130);
    expect(readdirSync(directory)).toEqual(["out"]);
    expect(readFileSync(join(directory, "out"), "utf8")).toBe("old");
  });
});

test.each([
  ["rn", "Did you mean run?"],
  ["run --trac", "Did you mean --trace?"],
  ["run --cpu aple-m4", 'did you mean "apple-m4"?'],
  ["vectors --cpu max+smee", 'did you mean "sme"?'],
  ["run --vl 100", "Choose from 128, 256, 512, 1024, 2048 bits"],
  ["run --set z1.h", "--set takes NAME=VALUE"],
  ["run --stop-at overflw", 'did you mean "overflow"?'],
  ["run --all-lengths --vl 128", "cannot be used with"],
  ["run --state -", "cannot both be standard input"],
  ["vectors --count -1", "Expected a whole number"],
  ["asm a.s b.s", "too many arguments"],
])("%s is wrong usage", async (args, message) => {
  const { status, stdout, stderr } = await bfsim(args);
  expect([status, stdout, stderr.split("\n").length]).toEqual([2, "", 2]);
  expect(stderr).toContain(message);
});

test("help is a success only when it is asked for", async () => {
  expect(await bfsim("--help")).toEqual(success(expect.stringContaining("Usage: bfsim")));
  expect(await bfsim([])).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining("Usage: bfsim") });
});
