import * as softfloat from "@bfsim/bfloat16/softfloat";
import { expect, test } from "vitest";
import { agree } from "../inputs.js";
import { FORMATS, OPERATIONS } from "./corners.js";
import recorded from "./series.json" with { type: "json" };

// Each row is a run of QEMU 7.2: a format, FPCR, the operands, the result and FPSR.
test.each(Object.keys(recorded))("%s agrees with QEMU", (name) => {
  expect(recorded[name].length).toBeGreaterThan(10);
  for (const row of recorded[name]) {
    const [formatName, ...fields] = row.split(" ");
    const [fpcr, ...values] = fields.map((digits) => BigInt(`0x${digits}`));
    const [, format, layout] = FORMATS.find(([other]) => other === formatName);
    const [flags, result] = [Number(values.pop()), layout.pattern(values.pop())];
    const operands = values.map((value, i) =>
      name === "trigMulAdd" && i === 0 ? Number(value) : layout.pattern(value),
    );
    const leading = name.startsWith("unsigned") ? [] : [format];
    agree(row, softfloat.fromFpcr(Number(fpcr)), (env) => OPERATIONS[name](...leading, ...operands, env), [
      result,
      flags,
    ]);
  }
});
