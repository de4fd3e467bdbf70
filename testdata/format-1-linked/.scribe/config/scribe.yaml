# This repository's settings for scribe. Each line shows its default; remove the
# "# " to change it. "scribe doctor" lists every setting with its source.

# The project to use when none was chosen, and the name on entries that give none.
# default_project:
# default_agent: Scribe

# "per-branch" writes entries to small files that merge without git's attributes.
log_layout: per-branch

# The number of live entries at which a log is due for rotation.
# rotation_threshold: 500

# The links in a table of contents: "github" or "ascii".
# toc_anchors: github

# What to do with new text that holds a token or a password: "warn" or "refuse".
# A false alarm is allowed by the fingerprint that its warning gives.
# secrets: warn
# allowed_secrets: []

# The commands that must have passed, under "scribe run", for "scribe verify
# --require evidence". They are compared as text, and never run from here.
# evidence: []

# Logs of your own, with the metadata that each entry needs.
# logs:
#   decisions:
#     path: "{docs_dir}/DECISIONS_LOG.md"
#     metadata_requirements: [owner]

# reminder_config:
#   enabled: true
#   cooldown_minutes: 15

# tree:
#   max_file_count: 50
#   ignore: []

secrets: refuse
allowed_secrets:
  - 5d41402abc4b
evidence:
  - grep -q 3 charge.py
