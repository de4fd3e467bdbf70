GRANT INSERT ON team.repositories, team.projects, team.logs, team.stored_entries, team.redactions,
    team.archives, team.rotations, team.records, team.document_versions, team.document_names TO {role};
GRANT UPDATE ON team.projects, team.document_names TO {role};
GRANT UPDATE (name, settings, pushed_at) ON team.repositories TO {role};
GRANT UPDATE (rank, header, positions) ON team.logs TO {role};
GRANT UPDATE (changed_at) ON team.document_versions TO {role};
GRANT SELECT, INSERT, UPDATE ON team.placements TO {role};
GRANT SELECT, INSERT, UPDATE, DELETE ON team.receipts TO {role};
GRANT EXECUTE ON FUNCTION team.refresh_statistics() TO {role};
