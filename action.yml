name: scribe verify
description: Prove that a change keeps the record in .scribe/ whole, and report what it adds.

inputs:
  require:
    description: The gates of scribe verify --require, such as "log, no-secrets".
    default: ""
  base:
    description: The revision to compare with. By default it follows from the event, such as the base of a pull request.
    default: ""
  binary:
    description: The path or name of a scribe program to use. By default the action installs Go and builds its own.
    default: ""
  directory:
    description: The folder that holds .scribe/.
    default: "."

outputs:
  report:
    description: The path of the report, a markdown file. It is written even when verify fails.
    value: ${{ steps.verify.outputs.report }}

runs:
  using: composite
  steps:
    - if: inputs.binary == ''
      uses: actions/setup-go@v6
      with:
        go-version: "1.26"
        cache: false

    # Values reach the script only as variables, so that none can become a command.
    - id: verify
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action"
      env:
        INPUT_REQUIRE: ${{ inputs.require }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_BINARY: ${{ inputs.binary }}
        INPUT_DIRECTORY: ${{ inputs.directory }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
        BEFORE_PUSH: ${{ github.event.before }}
        MERGE_QUEUE_BASE: ${{ github.event.merge_group.base_sha }}
