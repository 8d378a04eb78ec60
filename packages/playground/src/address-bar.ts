import { InputError } from "@bfsim/state";
import { GALLERY } from "./model/gallery.js";
import { readLink, writeLink } from "./model/link.js";
import type { Scene } from "./model/scene.js";
import type { Session } from "./model/session.js";

/** Browsers refuse a page that rewrites its address many times a second. */
const WRITE_DELAY_MILLISECONDS = 350;

/** Keeps the session and the address bar the same, whichever of them changes. */
export class AddressBar {
  readonly #session: Session;
  readonly #notify: (message: string) => void;
  /** What the address stands for, or nothing while a scene opens. A broken link stays there until the visitor changes something. */
  #written = "";
  #timer: ReturnType<typeof setTimeout> | undefined;
  #version = 0;

  constructor(session: Session, notify: (message: string) => void) {
    this.#session = session;
    this.#notify = notify;
    addEventListener("hashchange", () => this.read());
  }

  async read(): Promise<void> {
    const version = this.#supersede();
    let scene: Scene = GALLERY[0];
    let message = "";
    try {
      if (location.hash) scene = await readLink(location.hash);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      message = `This link cannot be opened: ${error.message}. Here is the first example instead.`;
    }
    if (version !== this.#version) return;
    this.#notify(message);
    this.#show(scene);
  }

  /** Opens a scene as a new entry of the history, so that Back returns to the work that it replaces. */
  async open(scene: Scene): Promise<void> {
    const version = this.#supersede();
    this.#notify("");
    this.#written = "";
    await this.#write(this.#session, "replaceState");
    await this.#write(scene, "pushState");
    if (version === this.#version) this.#show(scene);
  }

  /** To be called on every change. */
  follow(): void {
    if (this.#timer === undefined && this.#written && this.#describe() !== this.#written) {
      this.#timer = setTimeout(() => this.write(), WRITE_DELAY_MILLISECONDS);
    }
  }

  /** Gives the whole address. */
  async write(): Promise<string> {
    this.#supersede();
    this.#written = this.#describe();
    return new URL(await this.#write(this.#session, "replaceState"), location.href).href;
  }

  async #write({ example, outlook }: Scene, method: "replaceState" | "pushState"): Promise<string> {
    const version = this.#version;
    try {
      const fragment = await writeLink({ example, outlook });
      if (version === this.#version) history[method](null, "", fragment);
      return fragment;
    } catch (error) {
      this.#notify(`The address bar no longer follows your changes: ${(error as Error).message}.`);
      return location.hash;
    }
  }

  #show(scene: Scene): void {
    this.#session.open(scene);
    this.#written = this.#describe();
  }

  #supersede(): number {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return ++this.#version;
  }

  #describe(): string {
    return JSON.stringify([this.#session.example, this.#session.outlook]);
  }
}
