import { AssemblyError } from "./diagnostics.js";

const C_SUFFIX = /\.(?:(c|i|h)|cc|cpp|cxx|c\+\+|ii|hh|hpp)$/i;
const FUNCTION_DEFINITION = /^[A-Za-z_][\w \t*&:<>"]{0,200}\([^;{}]{0,1000}\)[\w\s()",]{0,200}\{/m;
const INSPECTED_CHARACTERS = 2 ** 18;

/** For a source that does not assemble: the one error to give in place of all others, if it is C or C++. */
export function mistakenForAssembly(source: string, file: string): AssemblyError | undefined {
  const head = source.slice(0, INSPECTED_CHARACTERS);
  const suffix = C_SUFFIX.exec(file);
  if (!suffix && (/\.(?:s|asm)$/i.test(file) || !FUNCTION_DEFINITION.test(head))) return undefined;
  const isC = suffix ? suffix[1] !== undefined : !/extern "C"|\btemplate\s*<|\w::\w/.test(head);
  const [language, compiler] = isC ? ["C", "clang"] : ["C++", "clang++"];
  const input = suffix ? file : `FILE.${isC ? "c" : "cpp"}`;
  const [from, to] = [input, input.replace(C_SUFFIX, ".o")].map((path) => (/\s/.test(path) ? `"${path}"` : path));
  const command = `${compiler} --target=aarch64-linux-gnu -march=armv9.2-a+sme2 -O2 -c ${from} -o ${to}`;
  const message = `this is ${language}, not assembly; compile it, and give the object file: ${command}`;
  return new AssemblyError([{ file, line: 1, column: 1, message }]);
}
