import { InputError } from "@bfsim/state";

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined | ((event: Event) => unknown)>>;

/** Brings a part of the page up to date. */
export type Redraw = () => void;

/** An element. A function is a listener for the event of its name. Strings become text, and never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value !== undefined && value !== false) made.setAttribute(name, value === true ? "" : String(value));
  }
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** Fills a parent anew only when the key changes, so that what is in it keeps its focus. */
export function keyed(parent: Element): (key: string, build: () => Child[]) => void {
  let last: string | undefined;
  return (key, build) => {
    if (key === last) return;
    last = key;
    fill(parent, ...build());
  };
}

export function select(
  choices: readonly (readonly [string, string])[],
  choose: (value: string) => unknown,
): HTMLSelectElement {
  const options = choices.map(([value, label]) => element("option", { value }, label));
  const made: HTMLSelectElement = element("select", { change: () => choose(made.value) }, ...options);
  return made;
}

export function labelled(label: string, control: HTMLElement): HTMLElement {
  control.setAttribute("aria-label", label);
  return element("label", { class: "field" }, element("span", {}, label), control);
}

export interface TextField {
  readonly input: HTMLInputElement;
  readonly error: HTMLElement;
  /** Shows a value and forgets what was typed, unless the visitor is typing in it. */
  reset(value: string): void;
  /** Resets it only if the value is new, so that a redraw disturbs no typing. */
  show(value: string): void;
  /** Applies its text again. */
  retry(): void;
}

/** Text that is half typed is often wrong, so the reason waits for a pause. */
const COMPLAINT_DELAY_MILLISECONDS = 700;

/** Applies its text as it is typed. What `apply` refuses with an `InputError` stays, with the reason. */
export function textField(label: string, placeholder: string, apply: (text: string) => unknown): TextField {
  const error = element("p", { class: "error", role: "alert", hidden: true });
  const report = (message: string): void => {
    error.textContent = message;
    error.hidden = !message;
    input.setAttribute("aria-invalid", String(Boolean(message)));
  };
  let complaint: ReturnType<typeof setTimeout> | undefined;
  let applied: string | undefined;
  let isTyping = false;
  const attempt = (delay: number): void => {
    clearTimeout(complaint);
    try {
      isTyping = document.activeElement === input;
      if (input.value !== applied) apply(input.value);
      applied = input.value;
      report("");
    } catch (problem) {
      if (!(problem instanceof InputError)) throw problem;
      complaint = setTimeout(report, delay, problem.message);
    }
  };
  const listeners = {
    input: () => attempt(COMPLAINT_DELAY_MILLISECONDS),
    change: () => attempt(0),
    blur: () => {
      isTyping = false;
    },
  };
  const typing = { spellcheck: "false", autocapitalize: "off", autocomplete: "off" };
  const input = element("input", { type: "text", "aria-label": label, placeholder, ...listeners, ...typing });
  let shown: string | undefined;
  const reset = (value: string): void => {
    shown = value;
    if (isTyping && document.activeElement === input) return;
    applied = input.value = value;
    clearTimeout(complaint);
    report("");
  };
  const retry = (): void => {
    applied = undefined;
    attempt(0);
  };
  return { input, error, reset, retry, show: (value) => (value === shown ? undefined : reset(value)) };
}

/** A row of buttons of which one is pressed. */
export function segmented<Value extends string>(
  label: string,
  choices: Readonly<Record<Value, string>>,
  choose: (value: Value) => void,
): { readonly group: HTMLElement; show(value: Value): void } {
  const buttons = (Object.keys(choices) as Value[]).map((value) =>
    element("button", { value, click: () => choose(value) }, choices[value]),
  );
  return {
    group: element("div", { class: "segmented", role: "group", "aria-label": label }, ...buttons),
    show(value) {
      for (const button of buttons) button.setAttribute("aria-pressed", String(button.value === value));
    },
  };
}

export function heading(title: string, ...rest: Child[]): HTMLElement {
  return element("div", { class: "heading" }, element("h2", {}, title), ...rest);
}

/** Such as `1 step` or `3,001 steps`. */
export function counted(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}
