import type { Cpu, FeatureSet } from "@bfsim/state";

/** What is known before an instruction runs. Its behaviour is described anew when one that it has read changes. */
export interface Context {
  /** The current vector length in bytes. */
  readonly vectorBytes: number;
  /** The streaming vector length in bytes, which is also the number of vectors in ZA. */
  readonly streamingBytes: number;
  /** PSTATE.SM. */
  readonly streaming: boolean;
  /** PSTATE.ZA. */
  readonly zaEnabled: boolean;
  readonly fpcr: number;
  readonly fpmr: bigint;
  readonly features: FeatureSet;
  /** The instruction's own. One that reads this is described anew at each address. */
  readonly address: bigint;
}

/** It asks the CPU only for what is read, so that a description which ignores FPCR and FPMR serves under any. */
export class CpuContext implements Context {
  readonly #cpu: Cpu;
  readonly #site: { readonly address: bigint };

  constructor(cpu: Cpu, site: { readonly address: bigint }) {
    this.#cpu = cpu;
    this.#site = site;
  }

  get vectorBytes(): number {
    return this.#cpu.vectorBytes;
  }

  get streamingBytes(): number {
    return this.#cpu.streamingBytes;
  }

  get streaming(): boolean {
    return this.#cpu.streaming;
  }

  get zaEnabled(): boolean {
    return this.#cpu.zaEnabled;
  }

  get fpcr(): number {
    return this.#cpu.fpcr;
  }

  get fpmr(): bigint {
    return this.#cpu.fpmr;
  }

  get features(): FeatureSet {
    return this.#cpu.features;
  }

  get address(): bigint {
    return this.#site.address;
  }
}
