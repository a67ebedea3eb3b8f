import type { Rule } from "../src/lint/rule.js";
import { ambiguousEscape } from "./style/ambiguous-escape.js";
import { extraBlankLine } from "./style/extra-blank-line.js";
import { jsonValue } from "./style/json-value.js";
import { keyCase } from "./style/key-case.js";
import { keyOrder } from "./style/key-order.js";
import { mixedLineEndings } from "./style/mixed-line-endings.js";
import { spaceAroundOperator } from "./style/space-around-operator.js";
import { unquotedSpace } from "./style/unquoted-space.js";
import { ambiguousHash } from "./suspicious/ambiguous-hash.js";
import { badSubstitution } from "./suspicious/bad-substitution.js";
import { carriageReturn } from "./suspicious/carriage-return.js";
import { curlyQuotes } from "./suspicious/curly-quotes.js";
import { duplicateKey } from "./suspicious/duplicate-key.js";
import { emptySegment } from "./suspicious/empty-segment.js";
import { inlineComment } from "./suspicious/inline-comment.js";
import { invalidSuppression } from "./suspicious/invalid-suppression.js";
import { invisibleCharacter } from "./suspicious/invisible-character.js";
import { kdlVersion } from "./suspicious/kdl-version.js";
import { leadingWhitespace } from "./suspicious/leading-whitespace.js";
import { missingKey } from "./suspicious/missing-key.js";
import { parentValue } from "./suspicious/parent-value.js";
import { quotedValue } from "./suspicious/quoted-value.js";
import { singleQuotes } from "./suspicious/single-quotes.js";
import { trailingWhitespace } from "./suspicious/trailing-whitespace.js";
import { undocumentedKey } from "./suspicious/undocumented-key.js";
import { unquotedUrl } from "./suspicious/unquoted-url.js";
import { unusedSuppression } from "./suspicious/unused-suppression.js";
import { urlPassword } from "./suspicious/url-password.js";
import { bom } from "./syntax/bom.js";
import { emptyKey } from "./syntax/empty-key.js";
import { invalidCharacter } from "./syntax/invalid-character.js";
import { invalidEscape } from "./syntax/invalid-escape.js";
import { invalidFormatLine } from "./syntax/invalid-format-line.js";
import { invalidKey } from "./syntax/invalid-key.js";
import { invalidMultilineString } from "./syntax/invalid-multiline-string.js";
import { invalidUtf8 } from "./syntax/invalid-utf8.js";
import { invalidValue } from "./syntax/invalid-value/index.js";
import { missingFinalEol } from "./syntax/missing-final-eol.js";
import { missingOperator } from "./syntax/missing-operator.js";
import { missingTerminator } from "./syntax/missing-terminator.js";
import { tooDeep } from "./syntax/too-deep.js";
import { unclosedBlock } from "./syntax/unclosed-block.js";
import { unexpectedToken } from "./syntax/unexpected-token.js";
import { unterminatedString } from "./syntax/unterminated-string.js";

/** Every built-in rule, in the order of their codes. */
export const RULES: readonly Rule[] = [
  bom,
  invalidUtf8,
  invalidCharacter,
  emptyKey,
  missingOperator,
  invalidKey,
  missingFinalEol,
  unterminatedString,
  invalidEscape,
  invalidValue,
  missingTerminator,
  unclosedBlock,
  unexpectedToken,
  invalidFormatLine,
  tooDeep,
  invalidMultilineString,
  duplicateKey,
  leadingWhitespace,
  trailingWhitespace,
  inlineComment,
  quotedValue,
  invisibleCharacter,
  carriageReturn,
  emptySegment,
  parentValue,
  keyCase,
  keyOrder,
  extraBlankLine,
  spaceAroundOperator,
  mixedLineEndings,
  jsonValue,
  unusedSuppression,
  invalidSuppression,
  ambiguousHash,
  badSubstitution,
  curlyQuotes,
  unquotedSpace,
  missingKey,
  undocumentedKey,
  ambiguousEscape,
  unquotedUrl,
  urlPassword,
  singleQuotes,
  kdlVersion,
];
