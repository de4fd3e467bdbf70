# Hooks for https://pre-commit.com. Both ask git for the staged changes, so they
# take no file names. They always run, since pre-commit lists no deleted file.
#
# List this repository last, so that it sees what the formatters did. To check
# merges too, set default_install_hook_types: [pre-commit, pre-merge-commit].
- id: scribe-verify
  name: scribe verify
  description: Check what the commit does to the record in .scribe/. Builds scribe with Go.
  entry: scribe verify --staged --require no-secrets
  language: golang
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit]
  minimum_pre_commit_version: 3.2.0

# scribe 1.0 refuses the gate with exit 2, and is then run without it.
- id: scribe-verify-system
  name: scribe verify
  description: Check what the commit does to the record in .scribe/, with the scribe on the PATH.
  entry: sh -c 'scribe verify --staged --require no-secrets || { [ $? = 2 ] && scribe verify --staged; }'
  language: system
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit]
  minimum_pre_commit_version: 3.2.0
