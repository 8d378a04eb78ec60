import { execFileSync, spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { packages, root } from "../scripts/workspace.mjs";

/** An empty folder that lasts as long as the test with this context. */
export function scratchFolder({ onTestFinished }) {
  const directory = realpathSync(mkdtempSync(join(tmpdir(), "bfsim-")));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  return directory;
}

/** Links to a folder. On Windows the link is a junction, which needs no privilege. */
export function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, "junction");
}

/** Gives a project a command that Node runs. It is a script, since Windows may refuse a link to a file. */
function addCommand(project, name, file) {
  const folder = join(project, "node_modules/.bin");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), `#!/bin/sh\nexec node '${file.replaceAll("'", "'\\''")}' "$@"\n`, { mode: 0o755 });
}

/** On Windows, the `bash` on the path may start another system. That of Git for Windows runs on the host's files. */
function findBash() {
  if (process.platform !== "win32") return "bash";
  return join(execFileSync("git", ["--exec-path"], { encoding: "utf8" }).trim(), "../../../bin/bash.exe");
}

/** A project that can import every built package and run `bfsim`, with a copy of examples/ and a link to packages/. */
export function scratchProject(context, manifest = {}) {
  const command = join(root, "packages/cli/dist/bfsim.cjs");
  if (!existsSync(command)) throw new Error('this test needs the built packages; run "pnpm build" first');
  const project = scratchFolder(context);
  writeFileSync(join(project, "package.json"), JSON.stringify({ type: "module", ...manifest }));
  for (const { directory, manifest } of packages) link(directory, join(project, "node_modules", manifest.name));
  addCommand(project, "bfsim", command);
  link(join(root, "packages"), join(project, "packages"));
  const filter = (path) => !path.slice(root.length).includes("node_modules");
  cpSync(join(root, "examples"), join(project, "examples"), { recursive: true, filter });
  return project;
}

/** Runs a shell command. `output` is its standard output and standard error, as a terminal would show them. */
export function shell(directory, command, input) {
  // Windows spells the variable `Path`, and only process.env itself ignores the case of a name.
  const { FORCE_COLOR, NO_COLOR, Path, ...env } = process.env;
  env.PATH = [join(directory, "node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(delimiter);
  const child = spawn(findBash(), ["-c", `exec 2>&1\n${command}`], { cwd: directory, env });
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    output += text;
  });
  if (input) child.stdin.end(input);
  else child.stdin.destroy();
  return new Promise((resolve, reject) =>
    child.on("error", reject).on("close", (status) => resolve({ status, output })),
  );
}
