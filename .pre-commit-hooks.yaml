# The patterns say what src/syntax/names.ts says. A test keeps the two alike.
# Any YAML file may be a Compose file, so all are passed, and the command leaves the others alone.
- id: voll-lint
  name: voll-lint
  description: Check Kv, VOLL, dotenv, ECF, KEVS and KDL files, and the variables of Compose files.
  entry: voll-lint check --hook
  language: node
  # pre-commit hides what a passing hook prints, and so every warning.
  verbose: true
  require_serial: true
  files: &files '(?i)\.(kv|voll|ecf|kevs|kdl|env)$|(^|/)\.(env[._-][^/]*|(flaskenv|dotenv|dev\.vars)([._-][^/]*)?)$|(^|[/.])env(([._-][a-z0-9]+)*[._-](example|sample|template|dist|defaults?)|(\.(local|dev|development|prod|production|stage|staging|testing|docker|ci|qa|uat))+)$|\.env\.test$|\.ya?ml$'
  exclude: &exclude '(?i)(^|/)(node_modules/|\.[_#][^/]*$|\.envrc[^/]*$|\.(env|flaskenv|dotenv|dev\.vars)[^/]*((\.(bak|backup|bk|old|orig|rej|save|tmp|temp|sw[a-p]|un~|patch|diff|log|lock|enc|encrypted|crypt|gpg|pgp|asc|age|sops|vault|cast5|sig|sha256|gz|zip|tar|7z|[cm]?[jt]sx?|map|jsonc?|json5|ya?ml|toml|xml|ini|md|html|php|py|pyc|rb|go|rs|exs?|lua|nix|sh|bash|zsh|fish|nu|ps1|bat|cmd|j2|jinja2?|erb|ejs|hbs|tftpl|gotmpl)|[_-](bak|backup|old|orig|enc|encrypted|cmdrc))([._~-]?[0-9][0-9._~-]*)?|[~#])$)|\.([cm]?[jt]sx?|map|jsonc?|json5|ya?ml|toml|xml|ini|md|html|php|py|pyc|rb|go|rs|exs?|lua|nix|sh|bash|zsh|fish|nu|ps1|bat|cmd|j2|jinja2?|erb|ejs|hbs|tftpl|gotmpl)[._-](example|sample|template|dist|defaults?)$'

- id: voll-lint-fix
  name: voll-lint --fix
  description: Check the same files, and apply the fixes that change no key or value.
  entry: voll-lint check --hook --fix
  language: node
  verbose: true
  require_serial: true
  files: *files
  exclude: *exclude

- id: voll-lint-fmt
  name: voll-lint fmt
  description: Format the same files, but for Compose files.
  entry: voll-lint --run fmt --hook
  language: node
  require_serial: true
  files: *files
  exclude: *exclude
