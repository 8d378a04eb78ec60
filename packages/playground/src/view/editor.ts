import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, StateEffect, StateField, type Text } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  WidgetType,
} from "@codemirror/view";
import type { Session } from "../model/session.js";
import { element, type Redraw } from "./dom.js";
import { assemblyLanguage } from "./language.js";

const TYPING_PAUSE_MILLISECONDS = 250;

interface Problem {
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

class Message extends WidgetType {
  readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  override eq(other: Message): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    return element("div", { class: "cm-problem" }, this.text);
  }
}

const setMarks = StateEffect.define<DecorationSet>();
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { changes, effects }) => effects.find((effect) => effect.is(setMarks))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** The lines to mark, and the errors or the fault to show under theirs. */
function marksOf(session: Session): { next?: number; explained?: number; problems: readonly Problem[] } {
  const { diagnostics, frame, explanation, timeline, atEnd, running } = session;
  if (diagnostics.length > 0 || running) return { problems: diagnostics };
  const next = timeline.lineAt(frame.state.get("pc"));
  const explained = explanation?.instruction && timeline.lineAt(BigInt(explanation.instruction.address));
  const fault = atEnd ? timeline.end?.fault : undefined;
  const problems = fault && next ? [{ line: next, column: 1, message: fault }] : [];
  return { next: atEnd ? undefined : next, explained, problems };
}

function underline(doc: Text, { line, column, message }: Problem): Diagnostic {
  const { from, to } = doc.line(Math.min(line, doc.lines));
  const start = Math.min(from + column - 1, to);
  const word = /^\s*[^\s,]*/.exec(doc.sliceString(start, to))?.[0] ?? "";
  return { from: start, to: start + word.length, severity: "error", message };
}

export function editorView(parent: HTMLElement, session: Session): { redraw: Redraw; flush(): void } {
  let typing: ReturnType<typeof setTimeout> | undefined;
  let source = session.text;
  let isReplaced = false;
  const readOnly = new Compartment();
  let marked = "";
  const flush = (): void => {
    if (typing === undefined) return;
    clearTimeout(typing);
    typing = undefined;
    source = view.state.doc.toString();
    if (isReplaced) session.replace(source);
    else session.edit({ ...session.example, source });
    isReplaced = false;
  };
  const view = new EditorView({
    parent,
    doc: source,
    extensions: [
      lineNumbers(),
      history(),
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      assemblyLanguage,
      placeholder("Type or paste assembly, such as bfadd z0.h, z1.h, z2.h, or drop an object file here."),
      marks,
      readOnly.of([]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Assembly source" }),
      EditorView.domEventHandlers({ blur: () => void setTimeout(flush) }),
      EditorView.updateListener.of(({ docChanged, transactions, changes, startState, state }) => {
        if (transactions.some((each) => each.isUserEvent("select"))) {
          session.line = state.doc.lineAt(state.selection.main.head).number;
          queueMicrotask(session.onChange);
        }
        if (!docChanged) return;
        changes.iterChangedRanges((from, to) => {
          const isAll = !(startState.sliceDoc(0, from) + startState.sliceDoc(to)).trim();
          isReplaced ||= isAll && transactions.some((each) => each.isUserEvent("input.paste"));
        });
        clearTimeout(typing);
        typing = setTimeout(flush, TYPING_PAUSE_MILLISECONDS);
        marked = "";
      }),
    ],
  });

  const redraw = (): void => {
    if (session.text !== source) {
      source = session.text;
      const effects = readOnly.reconfigure(EditorState.readOnly.of(session.example.object !== undefined));
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: source }, effects });
      isReplaced = false;
      clearTimeout(typing);
      typing = undefined;
    }
    const { next, explained, problems } = marksOf(session);
    const key = JSON.stringify([next, explained, problems]);
    if (typing !== undefined || key === marked) return;
    marked = key;
    const { doc } = view.state;
    const lineOf = (line: number): { from: number; to: number } => doc.line(Math.min(line, doc.lines));
    const decorations = [
      ...Object.entries({ "cm-next": next, "cm-explained": explained }).flatMap(([name, line]) =>
        line ? [Decoration.line({ class: name }).range(lineOf(line).from)] : [],
      ),
      ...problems.map(({ line, message }) =>
        Decoration.widget({ widget: new Message(message), block: true, side: 1 }).range(lineOf(line).to),
      ),
    ];
    const diagnostics = problems.map((problem) => underline(doc, problem));
    view.dispatch(setDiagnostics(view.state, diagnostics), { effects: setMarks.of(Decoration.set(decorations, true)) });
    if (next && !view.hasFocus) {
      const { scrollDOM } = view;
      const { top } = view.lineBlockAt(lineOf(next).from);
      const hidden = top < scrollDOM.scrollTop || top > scrollDOM.scrollTop + scrollDOM.clientHeight - 40;
      if (hidden) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
    }
  };
  return { redraw, flush };
}
