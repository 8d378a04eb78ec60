import { element } from "./dom.js";

const THEME_KEY = "bfsim-theme";

/** Follows the system until the visitor chooses. `repaint` is for what is drawn rather than styled. */
export function themeButton(repaint: () => void): HTMLElement {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement.dataset;
  let chosen: string | null = null;
  const remember = (access: (storage: Storage) => void): void => {
    try {
      access(localStorage);
    } catch {
      // Where storage is forbidden, the choice lasts as long as the page.
    }
  };
  const apply = (): void => {
    root.theme = chosen ?? (system.matches ? "dark" : "light");
  };
  const click = (): void => {
    const theme = root.theme === "dark" ? "light" : "dark";
    chosen = theme;
    remember((storage) => storage.setItem(THEME_KEY, theme));
    apply();
    repaint();
  };
  remember((storage) => {
    chosen = storage.getItem(THEME_KEY);
  });
  apply();
  system.addEventListener("change", () => {
    apply();
    repaint();
  });
  const label = "Switch between light and dark";
  return element("button", { "data-icon": "theme", "aria-label": label, title: label, click });
}
