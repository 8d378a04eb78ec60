import { cpuNames } from "@bfsim/state";
import type { Example } from "../model/example.js";
import type { Session } from "../model/session.js";
import { element, fill, heading, labelled, type Redraw, select, textField } from "./dom.js";

const LENGTHS = [128, 256, 512, 1024, 2048];
const RMODE_SHIFT = 22;
const ROUNDINGS = ["Nearest even", "Toward +∞", "Toward −∞", "Toward zero"];
const CONTROLS = [
  { name: "FZ", bit: 1 << 24, meaning: "Flush subnormal inputs and results to zero" },
  { name: "FZ16", bit: 1 << 19, meaning: "Flush subnormal binary16 inputs and results to zero", feature: "fp16" },
  { name: "FIZ", bit: 1 << 0, meaning: "Flush subnormal inputs to zero", feature: "afp" },
  { name: "DN", bit: 1 << 25, meaning: "Make every NaN result the default NaN" },
  { name: "AH", bit: 1 << 1, meaning: "Alternate handling of NaNs and subnormals, like x86", feature: "afp" },
  { name: "EBF", bit: 1 << 13, meaning: "Fuse dot products", feature: "ebf16" },
  { name: "NEP", bit: 1 << 2, meaning: "Scalar results keep the rest of their register", feature: "afp" },
];

/** The controls for the CPU, its vector lengths and FPCR. */
export function machineView(parent: HTMLElement, session: Session): Redraw {
  const change = (part: Partial<Example>): unknown => session.edit({ ...session.example, ...part });
  const cpuName = (): string => session.example.cpu.split("+")[0];
  const cpu = select(
    cpuNames.map((name) => [name, name]),
    (name) => change({ cpu: name }),
  );
  const features = textField("Features", "+sme-b16b16", (text) =>
    change({ cpu: [cpuName(), ...text.split(/[\s+,]+/).filter(Boolean)].join("+") }),
  );
  const [vl, svl] = (["vl", "svl"] as const).map((key) =>
    select(
      LENGTHS.map((bits) => [`${bits}`, `${bits} bits`]),
      (bits) => change({ [key]: Number(bits) }),
    ),
  );
  const streaming: HTMLInputElement = element("input", {
    type: "checkbox",
    change: () => session.chooseMode(streaming.checked),
  });
  const rounding = select(
    ROUNDINGS.map((label, mode) => [`${mode}`, label]),
    (mode) => change({ fpcr: (session.example.fpcr & ~(3 << RMODE_SHIFT)) | (Number(mode) << RMODE_SHIFT) }),
  );
  const switches = CONTROLS.map(({ name, bit }) =>
    element("button", { click: () => change({ fpcr: session.example.fpcr ^ bit }) }, name),
  );
  const [vlField, svlField] = [labelled("Vector length", vl), labelled("Streaming length", svl)];
  fill(
    parent,
    heading("Machine", element("label", { class: "check" }, streaming, "Start in streaming mode, with ZA on")),
    element(
      "div",
      { class: "fields" },
      labelled("CPU", cpu),
      labelled("Features", features.input),
      features.error,
      vlField,
      svlField,
      labelled("FPCR rounding", rounding),
      element(
        "div",
        { class: "field wide" },
        element("span", {}, "FPCR controls"),
        element("div", { class: "segmented switches", role: "group", "aria-label": "FPCR controls" }, ...switches),
      ),
    ),
  );

  return () => {
    const { example, frame } = session;
    const { has, title } = frame.state.features;
    cpu.value = cpuName();
    features.show(example.cpu.slice(cpuName().length));
    vl.value = `${example.vl}`;
    svl.value = `${example.svl}`;
    vlField.classList.toggle("in-effect", !frame.state.sm);
    svlField.classList.toggle("in-effect", frame.state.sm);
    streaming.checked = example.streaming && has("sme");
    streaming.disabled = svl.disabled = !has("sme");
    rounding.value = `${(example.fpcr >> RMODE_SHIFT) & 3}`;
    for (const [at, { bit, meaning, feature }] of CONTROLS.entries()) {
      const lacking = feature && !has(feature) && title(feature);
      switches[at].disabled = Boolean(lacking);
      switches[at].title = lacking ? `${meaning}. This CPU lacks ${lacking}` : meaning;
      switches[at].ariaPressed = String(!lacking && (example.fpcr & bit) !== 0);
    }
  };
}
