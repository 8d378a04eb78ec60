import { InputError } from "@bfsim/state";
import { fromBase64, toBase64 } from "./base64.js";
import { startingState } from "./example.js";
import { NAMED_FORMATS, type Size } from "./lanes.js";
import { disassemble } from "./object-file.js";
import { type Lane, NOTATIONS, nameOf, type Scene, ZA_LAYOUTS } from "./scene.js";

// A link is `#v1=` and then JSON, compressed with zlib and written in base64url. Links last for ever, so version 1
// may gain optional keys, but no key may change its meaning: that takes a version 2, and a reader for each.
const VERSION = "1";
const LARGEST_BYTES = 1 << 20;

async function pipe(bytes: Uint8Array<ArrayBuffer>, through: GenericTransformStream): Promise<Uint8Array<ArrayBuffer>> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(through).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    size += next.value.length;
    if (size > LARGEST_BYTES) throw new InputError("it holds more than 1 MiB");
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** The fragment of the address, with its `#`. */
export async function writeLink({ example, outlook: { selection, ...outlook } }: Scene): Promise<string> {
  const json = new TextEncoder().encode(
    JSON.stringify({ ...example, ...outlook, lane: selection && nameOf(selection) }),
  );
  if (json.length > LARGEST_BYTES) throw new InputError("a link holds at most 1 MiB");
  const bytes = await pipe(json, new CompressionStream("deflate"));
  const base64 = toBase64(bytes);
  return `#v${VERSION}=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Throws an `InputError` that says what is wrong with the link. */
export async function readLink(fragment: string): Promise<Scene> {
  const [, version, payload] = /^#v(\d{1,9})=(.*)$/s.exec(fragment) ?? [];
  if (!version) throw new InputError('it does not start with "#v1="');
  if (version !== VERSION) throw new InputError(`it has version ${version}, which needs a later playground`);
  let json: unknown;
  try {
    const bytes = fromBase64(payload.replaceAll("-", "+").replaceAll("_", "/"));
    json = JSON.parse(new TextDecoder().decode(await pipe(bytes, new DecompressionStream("deflate"))));
  } catch (error) {
    throw error instanceof InputError ? error : new InputError("it is damaged, or was cut short in copying");
  }
  const scene = readVersion1(Object(json));
  startingState(scene.example);
  if (scene.example.object) disassemble(scene.example.object);
  return scene;
}

function readVersion1(json: Record<string, unknown>): Scene {
  const read = <T>(key: string, valid: (value: unknown) => boolean, fallback?: T): T => {
    const value = json[key] ?? fallback;
    if (valid(value)) return value as T;
    throw new InputError(`its "${key}" is ${value === undefined ? "missing" : "not valid"}`);
  };
  const isText = (value: unknown): boolean => typeof value === "string";
  const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
  const among = (choices: readonly unknown[]) => (value: unknown) => choices.includes(value);
  const isFormat = among(NAMED_FORMATS);
  const shaped = (shape: Record<string, (value: unknown) => boolean>) => (value: unknown) =>
    Object.entries(shape).every(([key, valid]) => valid(Object(value)[key]));
  const isBuffer = shaped({ name: isText, format: isFormat, count: isCount, values: isText });
  const isAddress = (value: unknown): boolean => isText(value) && /^0x[\da-f]{1,16}$/.test(value as string);
  const optional = <T>(key: string, valid: (value: unknown) => boolean): T | undefined =>
    json[key] === undefined ? undefined : read<T>(key, valid);
  return {
    example: {
      source: read("source", isText),
      cpu: read("cpu", isText, "max"),
      vl: read("vl", isCount, 512),
      svl: read("svl", isCount, 512),
      fpcr: read("fpcr", isCount, 0),
      streaming: read("streaming", among([true, false]), false),
      registers: read("registers", (value) => value instanceof Object && Object.values(value).every(isText), {}),
      buffers: optional("buffers", (value) => Array.isArray(value) && value.every(isBuffer)),
      object: optional("object", shaped({ file: isText, base64: isText, entry: isText })),
    },
    outlook: {
      za: read("za", among(ZA_LAYOUTS), "tiles.s"),
      notation: read("notation", among(NOTATIONS), "decimal"),
      step: read("step", (value) => value === undefined || isCount(value)),
      element: optional("element", shaped({ address: isAddress, format: isFormat })),
      selection: json.lane === undefined ? undefined : readLane(read("lane", isText)),
    },
  };
}

function readLane(name: string): Lane {
  const [, register, size, lane] = /^(z(?:[12]?\d|3[01])|za\[(?:0|[1-9]\d*)\])\.([bhsd])\[(\d+)\]$/.exec(name) ?? [];
  if (!register) throw new InputError('its "lane" is not valid');
  return { register, size: size as Size, lane: Number(lane) };
}
