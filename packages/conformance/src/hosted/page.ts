// The script of the page that `chromium.ts` opens. It runs the executable that the page holds, and shows the result.
import { Machine } from "@bfsim/core";
import { Process } from "@bfsim/linux";

const program = Uint8Array.from(atob(document.body.dataset.program ?? ""), (letter) => letter.charCodeAt(0));
let printed = "";
try {
  const write = (bytes: Uint8Array): void => {
    printed += new TextDecoder().decode(bytes);
  };
  const { status, reason = "" } = new Process(new Machine(), program, { write }).run();
  printed += `status ${status} ${reason}`;
} catch (error) {
  printed += String(error);
}
document.body.outerHTML = "<body><pre></pre></body>";
(document.querySelector("pre") as Element).textContent = printed;
