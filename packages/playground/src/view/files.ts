import { InputError } from "@bfsim/state";
import { BLANK } from "../model/gallery.js";
import { checkFileSize, objectFileOf } from "../model/object-file.js";
import { buildProgram } from "../model/program.js";
import type { Scene } from "../model/scene.js";
import { element } from "./dom.js";

export interface FileActions {
  open(scene: Scene): unknown;
  notify(message: string): void;
}

/** An object file stops before its first instruction, since its arguments have yet to be given. */
async function sceneOf(file: File): Promise<Scene> {
  checkFileSize(file.name, file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { example, outlook } = BLANK;
  if (/\.(s|asm)$/i.test(file.name))
    return { example: { ...example, source: new TextDecoder().decode(bytes) }, outlook };
  const object = objectFileOf(file.name, bytes);
  const { needsStreaming } = buildProgram({ source: "", object });
  return { example: { ...example, object, streaming: needsStreaming }, outlook: { ...outlook, step: 0 } };
}

/** Opens a file that is dropped anywhere on the page. Gives a button that opens one too. */
export function fileOpener({ open, notify }: FileActions): HTMLElement {
  const openFile = async (file: File | undefined): Promise<void> => {
    try {
      if (file) open(await sceneOf(file));
    } catch (error) {
      if (!(error instanceof InputError || error instanceof DOMException)) throw error;
      notify(`This file cannot be opened: ${error.message}.`);
    }
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // The editor would take the file as text.
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") openFile(event.dataTransfer.files[0]);
    };
    addEventListener(type, listener, { capture: true });
  }
  const change = (): void => {
    openFile(input.files?.[0]);
    input.value = "";
  };
  const input: HTMLInputElement = element("input", { type: "file", hidden: true, change });
  const title = "Open an object file or a .s file. You can also drop one on the page.";
  return element("span", {}, element("button", { title, click: () => input.click() }, "Open…"), input);
}
