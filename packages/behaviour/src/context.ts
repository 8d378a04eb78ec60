import type { Cpu, FeatureSet } from "@bfsim/state";

/** What is known before an instruction runs. Its behaviour is described anew whenever one of these changes. */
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

export class CpuContext implements Context {
  readonly vectorBytes: number;
  readonly streamingBytes: number;
  readonly streaming: boolean;
  readonly zaEnabled: boolean;
  readonly fpcr: number;
  readonly features: FeatureSet;
  readonly #cpu: Cpu;
  readonly #site: { readonly address: bigint };

  constructor(cpu: Cpu, site: { readonly address: bigint }) {
    this.vectorBytes = cpu.vectorBytes;
    this.streamingBytes = cpu.streamingBytes;
    this.streaming = cpu.streaming;
    this.zaEnabled = cpu.zaEnabled;
    this.fpcr = cpu.fpcr;
    this.features = cpu.features;
    this.#cpu = cpu;
    this.#site = site;
  }

  get fpmr(): bigint {
    return this.#cpu.fpmr;
  }

  get address(): bigint {
    return this.#site.address;
  }
}
