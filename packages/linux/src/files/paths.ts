export function namesOf(path: string): string[] {
  return path.split("/").filter(Boolean);
}

/** A name within a folder, whose path may be absolute or the `""` of a file system's root. */
export function join(folder: string, name: string): string {
  return folder === "" || folder === "/" ? folder + name : `${folder}/${name}`;
}

/** An absolute path without `.` and `..`, worked out from the text alone. */
export function absolute(path: string, directory = "/"): string {
  const names: string[] = [];
  for (const name of namesOf(path.startsWith("/") ? path : `${directory}/${path}`)) {
    if (name === "..") names.pop();
    else if (name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Whether a path is a folder's own or lies under it. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(join(folder, ""));
}
