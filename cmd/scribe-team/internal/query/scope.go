package query

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/internal/logquery"
	"scribe/cmd/internal/tool"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/store/docs"
	"scribe/store/logs"
)

// Scope is what a query reads.
type Scope struct {
	logs     []database.Log // In the order in which the local query reads them.
	sections []Match
}

// ScopeOf returns what a request reads of some projects. A log type is unknown
// only if none of them has it.
func ScopeOf(
	ctx context.Context, tx pgx.Tx, r *tool.QueryRequest, repositories []database.Repository, projects []database.Project,
) (s Scope, err error) {
	all, err := database.Logs(ctx, tx, repositories)
	if err != nil {
		return s, err
	}

	var unknown error
	seen := map[[2]string]bool{}
	for _, p := range projects {
		chosen, err := logsOf(r, p, all)
		unknown = cmp.Or(unknown, err)

		for _, log := range chosen {
			if !slices.ContainsFunc(s.logs, func(other database.Log) bool { return other.ID == log.ID }) {
				s.logs = append(s.logs, log)
			}
		}
		if err := s.addSections(ctx, tx, p, r.Reach().DocTypes(), seen); err != nil {
			return s, err
		}
	}

	if len(s.logs) == 0 {
		return s, unknown
	}
	return s, nil
}

// IsGlobal reports whether the scope's only log is the global one, in which
// every project has entries.
func (s Scope) IsGlobal() bool {
	return len(s.logs) == 1 && s.logs[0].Type == logs.Global
}

// logsOf may return several logs of one type, if the log has moved.
func logsOf(r *tool.QueryRequest, p database.Project, all []database.Log) (chosen []database.Log, err error) {
	own := slices.DeleteFunc(slices.Clone(all), func(log database.Log) bool {
		return log.Repository != p.Repository || (log.Project != p.Slug && log.Project != "")
	})

	var set logs.Set
	for _, log := range own {
		if !slices.Contains(set.Types(), log.Type) {
			set = append(set, logs.Log{Type: log.Type})
		}
	}
	if set, err = r.Reach().Logs(set); err != nil {
		return nil, err
	}

	for _, logType := range set.Types() {
		for _, log := range own {
			if log.Type == logType {
				chosen = append(chosen, log)
			}
		}
	}
	return chosen, nil
}

func (s *Scope) addSections(ctx context.Context, tx pgx.Tx, p database.Project, types []string, seen map[[2]string]bool) error {
	if len(types) == 0 {
		return nil
	}

	var d docs.Doc
	var changed time.Time
	var content []byte
	return database.Each(ctx, tx, `
		SELECT key, path, type, changed_at, content FROM team.documents
		WHERE repository_id = $1 AND project = $2 AND type = ANY ($3) ORDER BY rank, path`,
		[]any{p.Repository, p.Slug, types}, []any{&d.Key, &d.Path, &d.Type, &changed, &content}, func() error {
			key := [2]string{p.Repository, d.Path}
			if seen[key] {
				return nil
			}
			seen[key] = true

			t, err := docs.Parse(d, content)
			if err != nil {
				return err
			}
			for _, e := range logquery.Sections(t, p.Name, changed) {
				s.sections = append(s.sections, Match{Entry: e, Repository: p.Repository})
			}
			return nil
		})
}
