import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bfsim, folder, root, success } from "./command.js";

test("info gives each form's syntax, bits, features, mode and plugin", async () => {
  const { stdout } = await bfsim("info BFADD");
  const forms = stdout.replace(/ +/g, " ").split("\n\n");
  expect(forms).toHaveLength(4);
  const form = forms.find((text) => text.startsWith("bfadd <Zd>.h, <Zn>.h, <Zm>.h\n"));
  expect(form).toContain(" words word & 0xffe0fc00 == 0x65000000\n");
  expect(form).toContain(" features FEAT_SVE_B16B16\n mode non-streaming with FEAT_SVE, or streaming with FEAT_SME2\n");
  expect(form).toContain(" plugin @bfsim/plugin-sve-unpredicated");
  expect(await bfsim("info bfmpoa")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('did you mean "bfmopa"?'),
  });
});

test("the instruction reference is current; if not, build and run `pnpm --filter @bfsim/cli reference`", async () => {
  const directory = folder();
  expect(await bfsim("reference . --no-discover", { directory })).toEqual(success(""));
  const pages = (base) => [
    "instructions.md",
    ...readdirSync(join(base, "instructions")).map((name) => `instructions/${name}`),
  ];
  const docs = join(root, "docs");
  expect(pages(docs)).toEqual(pages(directory));
  for (const page of pages(docs)) {
    const [kept, fresh] = [docs, directory].map((base) => readFileSync(join(base, page), "utf8").split(/\r?\n/));
    expect(kept, page).toEqual(fresh);
  }
  expect(readFileSync(join(docs, "instructions.md"), "utf8")).toContain("The 147 BFloat16 forms");
});
