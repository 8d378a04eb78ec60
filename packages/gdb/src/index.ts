export { GdbStub } from "./stub.js";
