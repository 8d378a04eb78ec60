// Builds every package, or takes it from turbo's cache.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { pnpm } from "./pnpm.mjs";
import { packages } from "./workspace.mjs";

// Turbo restores a cached build over what is there, which would leave the files of another build behind.
for (const { directory } of packages) rmSync(join(directory, "dist"), { recursive: true, force: true });

// Turbo starts each package's script with pnpm, so it needs pnpm on its path.
process.exitCode = pnpm(["exec", "turbo", "run", "build", "--output-logs=errors-only"], {
  env: { TURBO_TELEMETRY_DISABLED: "1" },
});
