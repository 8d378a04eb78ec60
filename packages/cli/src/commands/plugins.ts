import type { Invocation } from "../invocation.js";
import { aligned } from "../terminal/phrases.js";

export async function plugins(invocation: Invocation): Promise<void> {
  const { registry, files } = await invocation.loadPlugins();
  const rows = registry.plugins.map(({ name, instructions }) => [
    name,
    `${instructions.length}`.padStart(5),
    files.get(name) ?? "built in",
  ]);
  invocation.out.lines(aligned([["plugin", "forms", "from"], ...rows]));
  for (const { plugin, kind, name, over } of registry.precedences) {
    const kept = kind === "instruction" ? `"${name}"` : name;
    invocation.out.line(`${plugin.name} keeps its ${kind} ${kept}, in place of that of ${over}`);
  }
}
