import { InputError } from "@bfsim/state";
import { BLANK } from "../model/gallery.js";
import { LARGEST_FILE_BYTES, objectFileOf } from "../model/object-file.js";
import { buildProgram } from "../model/program.js";
import type { Scene } from "../model/scene.js";
import type { Session } from "../model/session.js";
import { element, fill, keyed, type Redraw } from "./dom.js";

export interface FileActions {
  open(scene: Scene): unknown;
  notify(message: string): void;
}

/** An object file stops before its first instruction, since its arguments have yet to be given. */
async function sceneOf(file: File): Promise<Scene> {
  if (file.size > LARGEST_FILE_BYTES) throw new InputError(`${file.name} is larger than 512 KiB`);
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

/** The name of the object file that is open, and the choice among its functions. */
export function functionView(parent: HTMLElement, session: Session): Redraw {
  const name = element("code");
  const change = (): void => {
    const { example, outlook } = session;
    const object = example.object && { ...example.object, entry: functions.value };
    const streaming = buildProgram({ source: "", object }).needsStreaming;
    session.open({
      example: { ...example, object, streaming },
      outlook: { za: outlook.za, notation: outlook.notation, step: 0 },
    });
  };
  const functions: HTMLSelectElement = element("select", { "aria-label": "Function", change });
  const rebuild = keyed(functions);
  const hint = element("p", { class: "hint" }, "Give its arguments under Starting values, and then step or run.");
  fill(parent, element("label", {}, name, functions), hint);

  return () => {
    const { object } = session.example;
    parent.hidden = !object;
    const names = [...(session.program.disassembly?.functions.keys() ?? [])];
    rebuild(names.join(), () => names.map((value) => element("option", { value }, value)));
    name.textContent = object?.file ?? "";
    functions.value = object?.entry ?? "";
  };
}
