import { GALLERY } from "../model/gallery.js";
import type { Session } from "../model/session.js";
import { element, fill, type Redraw } from "./dom.js";
import { type FileActions, fileOpener } from "./files.js";
import { themeButton } from "./theme.js";

export interface ToolbarActions extends FileActions {
  /** Brings the address bar up to date, and gives its text. */
  share(): Promise<string>;
}

export function toolbarView(parent: HTMLElement, session: Session, { open, share, notify }: ToolbarActions): Redraw {
  const groups = [...new Set(GALLERY.map(({ group }) => group))].map((label) =>
    element(
      "optgroup",
      { label },
      ...GALLERY.flatMap(({ group, title }, at) => (group === label ? [element("option", { value: at }, title)] : [])),
    ),
  );
  const own = element("option", { value: -1, hidden: true }, "Your own code");
  const gallery: HTMLSelectElement = element(
    "select",
    { "aria-label": "Example", change: () => open(GALLERY[Number(gallery.value)]) },
    own,
    ...groups,
  );
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(await share());
      link.textContent = "Copied";
    } catch {
      link.textContent = "Copy it from the address bar";
    }
    setTimeout(() => fill(link, "Copy link"), 2000);
  };
  const link = element("button", { class: "share", "aria-live": "polite", click: copy }, "Copy link");
  fill(
    parent,
    element("label", {}, element("span", {}, "Example"), gallery),
    fileOpener({ open, notify }),
    link,
    themeButton(() => session.onChange()),
  );

  return () => {
    const { source, object } = session.example;
    gallery.value = `${GALLERY.findIndex(({ example }) => !object && example.source === source)}`;
  };
}
