import { AddressBar } from "./address-bar.js";
import { GALLERY } from "./model/gallery.js";
import { Session } from "./model/session.js";
import { buffersView } from "./view/buffers.js";
import { element, fill } from "./view/dom.js";
import { editorView } from "./view/editor.js";
import { functionView } from "./view/function.js";
import { inspectorView } from "./view/inspector.js";
import { machineView } from "./view/machine.js";
import { memoryView } from "./view/memory.js";
import { referenceView } from "./view/reference.js";
import { registersView } from "./view/registers.js";
import { startingValuesView } from "./view/starting-values.js";
import { toolbarView } from "./view/toolbar.js";
import { transportView } from "./view/transport.js";
import { zaView } from "./view/za.js";

function part(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

function notify(message: string): void {
  const dismiss = element("button", { click: () => notify("") }, "Dismiss");
  fill(part("notice"), element("span", {}, message), dismiss);
  part("notice").hidden = !message;
}

addEventListener("error", ({ message }) => notify(`The playground has a bug: ${message}`));
addEventListener("unhandledrejection", ({ reason }) => notify(`The playground has a bug: ${reason}`));

const session = new Session(GALLERY[0]);
const address = new AddressBar(session, notify);
const editor = editorView(part("editor"), session);
const inspector = inspectorView(part("inspector"), session);
const redraws = [
  toolbarView(part("toolbar"), session, { open: (scene) => address.open(scene), share: () => address.write(), notify }),
  functionView(part("function"), session),
  editor.redraw,
  transportView(part("transport"), part("status"), session, editor.flush),
  referenceView(part("reference"), session),
  buffersView(part("buffers"), session),
  memoryView(part("memory"), session),
  machineView(part("machine"), session),
  startingValuesView(part("start"), session),
  registersView(part("registers"), session, inspector.editLane),
  zaView(part("za"), session),
  inspector.redraw,
];

session.onChange = () => {
  document.body.classList.toggle("outdated", session.diagnostics.length > 0);
  for (const redraw of redraws) redraw();
  address.follow();
};
// Lanes are drawn to fit their card.
let width = 0;
new ResizeObserver(([{ contentRect }]) => {
  if (width !== 0 && width !== contentRect.width) requestAnimationFrame(session.onChange);
  width = contentRect.width;
}).observe(part("registers"));
address.read();
