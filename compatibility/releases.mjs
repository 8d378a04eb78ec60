import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { root } from "../scripts/workspace.mjs";

export const releasesFolder = join(root, "compatibility/releases");

/** What record.mjs wrote of each release. */
export const releases = readdirSync(releasesFolder).map((name) => {
  const path = (file) => join(releasesFolder, name, file);
  const text = (file) => `${file.endsWith(".gz") ? gunzipSync(readFileSync(path(file))) : readFileSync(path(file))}`;
  return { name, path, text, json: (file) => JSON.parse(text(file)) };
});
