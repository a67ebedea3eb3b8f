// The rules for KDL alone, a line each.
export { kdlVersion } from "../suspicious/kdl-version.js";
export { yamlColon } from "./yaml-colon.js";
