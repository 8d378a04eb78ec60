// An outside plugin, written for the first release, of an instruction and a feature name that that release lacked.
// It must go on working as it stands, so it is never edited.
import { defineInstruction, definePlugin, modes } from "@bfsim/registry";

/** How many times the step has run, by which a test tells it from bfsim's own SDOT. */
export const tally = { steps: 0 };

const sdot = defineInstruction({
  syntax: "sdot <Zda>.s, <Zn>.b, <Zm>.b",
  encoding: "01000100 100 Zm:5 000000 Zn:5 Zda:5",
  requires: { features: ["dotprod", "sve|sme"], mode: modes.sve },
  prefixable: { destination: "Zda" },
  bind({ Zda, Zn, Zm }, cpu) {
    const { view, vectorBytes } = cpu;
    const [n, m, addend, target] = [cpu.readZ(Zn), cpu.readZ(Zm), cpu.readZ(Zda), cpu.writeZ(Zda)];
    return () => {
      tally.steps++;
      for (let lane = 0; lane < vectorBytes; lane += 4) {
        let sum = view.getInt32(addend + lane, true);
        for (let at = lane; at < lane + 4; at++) sum += view.getInt8(n + at) * view.getInt8(m + at);
        view.setInt32(target + lane, sum, true);
      }
    };
  },
});

export default definePlugin({
  name: "bfsim-plugin-sdot",
  features: [{ name: "dotprod", title: "FEAT_MY_DOTS", needs: ["sve2p1"] }],
  instructions: [sdot],
});
