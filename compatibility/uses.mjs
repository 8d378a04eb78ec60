// The uses of the command whose outcome is recorded for each release. Each runs in a new folder that has `FILES`.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

function npy(dtype, values) {
  const header = `${`{'descr': '${dtype}', 'fortran_order': False, 'shape': (${values.length},), }`.padEnd(117)}\n`;
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, "latin1"), Buffer.from(values.buffer)]);
}

const SUM = '"code":["0x65020020"],"state":{"vl":128,"z1.h":[1],"z2.h":[2]}';

const FILES = {
  "package.json": "{}",
  "add.s": "bfadd z0.h, z1.h, z2.h\n",
  "mixed.s": `smstart\nptrue p0.h\nfmov z1.s, #1.5\nbfmopa za1.s, p0/m, p0/m, z1.h, z1.h\nfmul z2.s, z1.s, z1.s
    mov x1, #-3\ncmp x1, #1\nstr x1, [x0]\n`,
  "state.json": '{ "vl": 128, "z1.h": [1.5, -2, "nan", "0x7f81"], /* lenient */ "z2.h": 256, }',
  "memory.json": '{ "svl": 128, "x0": "0x1000", "mem[0x1000]": "0000000000000000" }',
  "kernels.s": `square: whilelo p0.h, xzr, x2\nld1h z0.h, p0/z, [x0]\nbfmul z0.h, z0.h, z0.h\nst1h z0.h, p0, [x1]\nret
    twice: ldr h0, [x0]\nbfadd z0.h, z0.h, z0.h\nstr h0, [x0]\nret
    field: ldr x1, [x0]\nldr w0, [x0, #8]\nldrh w1, [x1]\nadd w0, w0, w1\nsub w0, wzr, w0\nret
    same: ret\nclobber: mov x19, #1\nret\n`,
  "program.s": `_start: mov x0, #1\nadr x1, text\nmov x2, #3\nmov x8, #64\nsvc #0\nmov x0, #7\nmov x8, #93\nsvc #0
    text: .ascii "hi\\n"\n`,
  "a.npy": npy("<u2", Uint16Array.of(0x3fc0, 0x4040, 0x4188)),
  "wide.npy": npy("<f8", Float64Array.of(1)),
  "a.bin": Buffer.from("c03f40408841", "hex"),
  "words.bin": Buffer.from("20000265c0035fd6", "hex"),
  "right.jsonl": `{${SUM},"changes":{"z0.h":3}}\n`,
  "wrong.jsonl": `{${SUM},"changes":{"z0.h":4}}\n`,
};

/** Each is its arguments and then any standard input. */
export const USES = [
  ["--version"],
  ["--help"],
  ["nonsense"],
  ["run --nonsense"],
  ["run add.s --vl 100"],
  ["run absent.s"],
  ["run", "bfad z0.h"],
  ["run add.s --state state.json --hex --color"],
  ["run add.s --state state.json --json --no-color --no-discover"],
  ["run add.s --state state.json --vl 256"],
  ["run add.s --state state.json --json --trace"],
  ["run add.s --state - --json --simd always", '{"VL":128,"Z1.H":[NaN,Infinity]}'],
  ["run add.s --vl 128 --set z1.h=1,-0.1 --set z2.h=256 --set fpcr=0x400000 --json --simd never"],
  ["run add.s --vl 128 --set z1.h=inf --set z2.h=-inf --stop-at nan,overflow --json"],
  ["run add.s --vl 128 --stop-at infinity,flush --json"],
  ["run add.s --cpu apple-m4 --json"],
  ["run add.s --cpu apple-m4+sme-b16b16 --json"],
  ["run add.s --cpu apple-m5 --svl 128 --set sm=true --set z1.h=1 --json"],
  ["run add.s --cpu neoverse-v1 --json"],
  ["run add.s --cpu neoverse-v2+sve-b16b16 --vl 128 --set z1.h=1 --json"],
  ["run add.s --cpu max+nosve --json"],
  ["run add.s --cpu max+nonsense"],
  ["run add.s --check-unwritten --json"],
  ["run add.s --all-lengths --set z1.h=1 --json"],
  ["run --all-lengths --json", "cnth x0"],
  ["run --all-lengths --trace", "nop"],
  ["run mixed.s --state memory.json --json"],
  ["run mixed.s --state memory.json --json --trace --tiles s"],
  ["run - --step-limit 10 --json", "1: b 1b"],
  ["run --json", "mov x0, #1\nldr x1, [x0]"],
  ["run --json", "brk #1"],
  ["run --json", ".inst 0x02000000"],
  ["run --json", "movprfx z0, z1\n.inst 0x65020020"],
  ["run program.s"],
  ["run program.s --json"],
  ["call kernels.s square array:bf16:1.5,3 out:bf16:2 2 --json"],
  ["call kernels.s square in:a.npy out:bf16:3:c.npy 3 --json --all-lengths"],
  ["call kernels.s square in:bf16:a.bin out:bf16:1x3:c.bin 0x3"],
  ["call kernels.s square in:a.npy out:bf16:2 3 --json"],
  ["call kernels.s twice inout:a.npy"],
  ["call kernels.s twice inout:bf16:a.bin:b.bin"],
  ["call kernels.s twice array:bf16:1.5 --json --trace --vl 128"],
  ["call kernels.s field struct array:u16:5 i32:4 end --returns i32 --json"],
  ...["i64", "u64", "u32"].map((type) => [`call kernels.s same -1 null --returns ${type} --json`]),
  ...["bf16", "f32", "f64"].map((type) => [`call kernels.s same ${type}:0.1 --returns ${type} --json`]),
  ["call kernels.s same in:wide.npy"],
  ["call kernels.s same in:f64:wide.npy"],
  ["call kernels.s clobber --json"],
  ["call kernels.s absent"],
  ["call kernels.s"],
  ["explain add 256 1 --json"],
  ["explain mul 0x0080 0.5 --fpcr 0x1000000 --json"],
  ["explain add.s z0.h[0] z0.h[3] --state state.json --json"],
  ["explain mixed.s za1.s[0][1] --state memory.json --step 4 --json"],
  ["asm mixed.s"],
  ["asm mixed.s --binary -o out.bin"],
  ["asm add.s --output out.txt"],
  ["asm", "nop\nbfadd z0.h"],
  ["disasm 0x65020020 d65f03c0 0x02000000"],
  ["disasm words.bin --format binary"],
  ["disasm --swap 0x20000265"],
  ["disasm --no-swap --format text", "0x20 0x00 0x02 0x65\n.inst 0x65020020\n"],
  ["disasm absent.bin"],
  ["missing kernels.s"],
  ["missing", ".inst 0x02000000"],
  ["batch --simd never --step-limit 5", `# a comment\n{${SUM}}\n{"code":["0x14000000"]}\n{"code":[0]}\n`],
  ["batch", `{"chnages":1}\n{${SUM},"cpu":"neoverse-v1"}\n`],
  ["check right.jsonl"],
  ["check right.jsonl wrong.jsonl"],
  ["check", ""],
  ["vectors bfadd --count 2 --seed 3 --vl 128,256 --svl 128 --fpcr 0 --cpu apple-m5 --wrong-modes -o cases.jsonl.gz"],
  ["vectors bfmul --bfloat16 --count 1 --program"],
  ["vectors nonsense"],
  ["info"],
  ["info bfadd"],
  ["info nonsense"],
  ["plugins"],
  ["plugins --plugin ./absent.js"],
  ["reference ."],
];

/** Runs `main` in this process. Gives its exit status, and whatever it printed or wrote that is meant for programs. */
export async function outcomeOf(main, [command, input = ""]) {
  const directory = mkdtempSync(join(tmpdir(), "bfsim-"));
  try {
    for (const [name, contents] of Object.entries(FILES)) writeFileSync(join(directory, name), contents);
    const { status, stdout } = await invoke(main, command.split(" "), { directory, input });
    const outcome = { status };
    if (/--json|^batch/.test(command)) outcome.json = stdout.split("\n").filter(Boolean).map(JSON.parse);
    else if (/^(asm|disasm|run program)/.test(command)) outcome.stdout = stdout;
    if (/^(asm|call)/.test(command)) outcome.files = changedFiles(directory);
    return outcome;
  } finally {
    rmSync(directory, { recursive: true });
  }
}

export async function invoke(main, args, { directory = tmpdir(), input = "" } = {}) {
  const written = { stdout: "", stderr: "" };
  const output = (name) => ({
    write(data) {
      written[name] += Buffer.from(data);
    },
  });
  const status = await main(args, {
    directory,
    env: {},
    async *stdin() {
      yield Buffer.from(input);
    },
    stdout: output("stdout"),
    stderr: output("stderr"),
    onInterrupt: () => () => {},
  });
  return { status, ...written };
}

function changedFiles(directory) {
  const entries = readdirSync(directory).map((name) => [name, readFileSync(join(directory, name))]);
  const changed = entries.filter(([name, bytes]) => !(name in FILES && bytes.equals(Buffer.from(FILES[name]))));
  return Object.fromEntries(changed.map(([name, bytes]) => [name, bytes.toString("hex")]));
}
