// The rules for KDL alone, a line each.
export { kdlVersion } from "../suspicious/kdl-version.js";
