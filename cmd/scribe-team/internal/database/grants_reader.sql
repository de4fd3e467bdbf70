GRANT CONNECT ON DATABASE {database} TO {role};
GRANT USAGE ON SCHEMA team TO {role};
GRANT SELECT ON team.migrations, team.repositories, team.projects, team.logs, team.entries, team.tally,
    team.redactions, team.archives, team.rotations, team.records, team.document_versions, team.document_names,
    team.documents TO {role};
