import type { EnvFile, Use } from "../../../src/compose/types.js";
import { entryHeadOf } from "../../../src/source/entry-head.js";
import { type Span, spanAt } from "../../../src/source/span.js";

/** What a shell, a desktop or a CI run sets, and the ids that launchers such as Laravel's Sail export. */
const USUAL =
  /^(?:HOME|PWD|OLDPWD|PATH|SHELL|TERM|USER|USERNAME|LOGNAME|E?UID|GID|HOSTNAME|LANG|LANGUAGE|TZ|DISPLAY|WAYLAND_DISPLAY|XAUTHORITY|TMPDIR|TE?MP|EDITOR|GOPATH|USERPROFILE|(?:LOCAL)?APPDATA|COMPUTERNAME|WWWUSER|WWWGROUP|CI|CODESPACES?(?:_NAME)?|(?:HTTPS?|FTP|NO|ALL)_PROXY|(?:https?|ftp|no|all)_proxy)$|^(?:LC|XDG|SSH|COMPOSE|DOCKER|CI|RUNNER|CIRCLE|BUILDKITE|TRAVIS)_|^GITHUB_(?:SHA|REF|RUN|WORK|ACT|REPOSITORY|TOKEN)/;

export const isUsualInEnvironment = (name: string): boolean => USUAL.test(name);

/** A key in a comment is one that the user may choose to set. */
export const commentedKeys = ({ text }: EnvFile): string[] =>
  text.split("\n").flatMap((line) => {
    const head = entryHeadOf(line);
    return head?.isComment && head.operator === "=" ? head.key : [];
  });

export const nameSpanOf = ({ name, span }: Use): Span =>
  spanAt(span.start + (span.end - span.start > name.length + 1 ? 2 : 1), name.length);
