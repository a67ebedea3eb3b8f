import type { SignKind } from "./claim.js";
import { composeSigns } from "./compose.js";
import { manifestSigns } from "./manifests.js";
import { scriptSigns } from "./scripts.js";

/** A file's readers are listed in this order. */
export const SIGN_KINDS: readonly SignKind[] = [manifestSigns, composeSigns, scriptSigns];
