name: voll-lint
description: Check Kv, VOLL, dotenv, ECF, KEVS and KDL files, and annotate their mistakes.
inputs:
  paths:
    description: Files and folders to check, one a line.
    default: "."
  args:
    description: More flags, such as --strict, with spaces between. Quotes and backslashes work as in a shell, and nothing is expanded.
    default: ""
runs:
  using: composite
  steps:
    - shell: bash
      # The inputs travel in variables, so that the shell never takes them for code.
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_ARGS: ${{ inputs.args }}
      run: |
        node "$GITHUB_ACTION_PATH/scripts/action.mjs"
