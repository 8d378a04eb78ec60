// Packs each published package into tarballs/, from which npm can install them into another project.
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pnpm } from "./pnpm.mjs";
import { published, root } from "./workspace.mjs";

const folder = join(root, "tarballs");
rmSync(folder, { recursive: true, force: true });
const filters = published.map(({ manifest }) => `--filter=${manifest.name}`);
process.exitCode = pnpm(["--recursive", ...filters, "pack", "--pack-destination", folder], { quiet: true });
if (process.exitCode === 0) console.log(`${readdirSync(folder).length} packages are in ${folder}`);
