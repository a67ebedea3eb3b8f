# The patterns say what src/dialects/names.ts says. A test keeps the two alike.
- id: voll-lint
  name: voll-lint
  description: Check Kv, VOLL, dotenv, ECF, KEVS and KDL files.
  entry: voll-lint check --hook
  language: node
  require_serial: true
  files: &files '\.([kK][vV]|[vV][oO][lL][lL]|[eE][cC][fF]|[kK][eE][vV][sS]|[kK][dD][lL]|[eE][nN][vV])$|(^|/)\.env\.[^/]*$'
  exclude: &exclude '(^|/)(node_modules/|\.[_#][^/]*$|\.envrc[^/]*$|\.env[^/]*(\.(bak|backup|bk|old|orig|rej|save|tmp|temp|sw[a-p]|un~|patch|diff|log|lock|enc|encrypted|crypt|gpg|pgp|asc|age|sops|vault|cast5|sig|sha256|gz|zip|tar|7z|[cm]?[jt]sx?|map|jsonc?|json5|ya?ml|toml|xml|ini|md|html|php|py|pyc|rb|go|rs|exs?|lua|nix|sh|bash|zsh|fish|nu|ps1|bat|cmd|j2|jinja2?|erb|ejs|hbs|tftpl|gotmpl)([._~-]?[0-9][0-9._~-]*)?|[~#])$)'

- id: voll-lint-fix
  name: voll-lint --fix
  description: Check the same files, and apply the fixes that change no key or value.
  entry: voll-lint check --hook --fix
  language: node
  require_serial: true
  files: *files
  exclude: *exclude
