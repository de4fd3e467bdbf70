// Package query answers a query of the logs from the team's database.
//
// The answer is that of the local query on a clone that has every branch
// merged: the same entries, each once, in the same order. SQL decides alone
// only where it agrees exactly with logs.Matcher; elsewhere it narrows, and the
// Matcher decides.
package query

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/internal/tool"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/logs"
)

// Match is an entry, and the ID of its repository.
type Match struct {
	logs.Entry
	Repository string
}

// Find passes to visit the entries of a query's page, the newest first.
func (s Scope) Find(ctx context.Context, tx pgx.Tx, q tool.Query, visit func(Match) error) (tool.Pagination, error) {
	w := translate(q.Filter, q.Matcher)
	from := s.from(w)
	if !w.exact || len(s.sections) > 0 {
		return s.sift(ctx, tx, q, from, w, visit)
	}

	count := "SELECT count(*) " + from
	if len(s.logs) == 1 && q.Filter.Text == "" && len(q.Filter.Meta) == 0 {
		count = "SELECT coalesce(sum(weight), 0) FROM team.tally WHERE " + w.String()
	}
	var total int
	if err := tx.QueryRow(ctx, count, w.args...).Scan(&total); err != nil {
		return tool.Pagination{}, err
	}

	skip, take, pagination := q.Window.Of(total)
	if take == 0 {
		return pagination, nil
	}
	return pagination, s.read(ctx, tx, from, w, fmt.Sprintf(" OFFSET %d LIMIT %d", skip, take), visit)
}

func (s Scope) logIDs() []int32 {
	return mapped(s.logs, func(log database.Log) int32 { return log.ID })
}

// from returns the rows that may match. Of an entry's copies in one repository,
// that in the first log counts.
func (s Scope) from(w *where) string {
	w.add(oneOf(w, "log_id", s.logIDs()))
	sql := "FROM team.entries e WHERE " + w.String()
	if len(s.logs) < 2 {
		return sql
	}

	// A repository's logs stand together, so an earlier copy lies between its first log and this one.
	ids := w.arg(s.logIDs()) + "::integer[]"
	firsts := w.arg(mapped(s.logs, func(log database.Log) int {
		return 1 + slices.IndexFunc(s.logs, func(first database.Log) bool { return first.Repository == log.Repository })
	})) + "::integer[]"
	place := "array_position(" + ids + ", e.log_id)"
	return fmt.Sprintf(`%s AND NOT EXISTS (
		SELECT FROM team.entries WHERE id = e.id AND log_id <> e.log_id
		AND array_position(%s, log_id) BETWEEN (%s)[%s] AND %[4]s AND %s)`, sql, ids, firsts, place, w)
}

func (s Scope) read(ctx context.Context, tx pgx.Tx, from string, w *where, page string, visit func(Match) error) error {
	order := " ORDER BY ts DESC, position DESC"
	if len(s.logs) > 1 {
		order = " ORDER BY ts DESC, array_position(" + w.arg(s.logIDs()) + ", log_id) DESC, position DESC"
	}

	byID := map[int32]database.Log{}
	for _, log := range s.logs {
		byID[log.ID] = log
	}

	var log int32
	var line []byte
	return database.Each(ctx, tx, "SELECT log_id, line "+from+order+page, w.args, []any{&log, &line}, func() error {
		e, ok := logs.Parse(line)
		if !ok {
			return store.Errorf("DB_ERROR", "the database has a row that is no entry: %.60q", line).
				WithHint("scribe did not write it; an administrator can delete it from team.stored_entries")
		}
		e.LogType = byID[log].Type
		return visit(Match{Entry: e, Repository: byID[log].Repository})
	})
}

// sift reads every row that may match, since only then is the total known.
func (s Scope) sift(ctx context.Context, tx pgx.Tx, q tool.Query, from string, w *where, visit func(Match) error) (tool.Pagination, error) {
	p := newPager(q, visit)
	sections := slices.Clone(s.sections)
	slices.SortStableFunc(sections, func(a, b Match) int { return b.Time.Compare(a.Time) })

	err := s.read(ctx, tx, from, w, "", func(m Match) error {
		for ; len(sections) > 0 && !sections[0].Time.Before(m.Time); sections = sections[1:] {
			if err := p.offer(sections[0]); err != nil {
				return err
			}
		}
		return p.offer(m)
	})
	if err != nil {
		return tool.Pagination{}, err
	}
	return p.finish(sections)
}

// Among is Find for entries that are in order already, and all of one
// repository. It leaves out those that the scope's logs do not have.
func (s Scope) Among(ctx context.Context, tx pgx.Tx, q tool.Query, entries []Match, visit func(Match) error) (tool.Pagination, error) {
	ids := mapped(entries, func(m Match) string { return database.Text(m.ID) })
	const find = `SELECT id FROM team.entries WHERE id = ANY ($1) AND log_id = ANY ($2) ORDER BY id`
	known, err := database.Column[string](ctx, tx, find, ids, s.logIDs())
	if err != nil {
		return tool.Pagination{}, err
	}
	return newPager(q, visit).finish(slices.DeleteFunc(entries, func(m Match) bool {
		_, found := slices.BinarySearch(known, database.Text(m.ID))
		return !found
	}))
}

// pager counts the matches among entries that come in order, and passes on those of one page.
type pager struct {
	query             tool.Query
	visit             func(Match) error
	skip, take, total int
}

func newPager(q tool.Query, visit func(Match) error) *pager {
	skip, take, _ := q.Window.Of(math.MaxInt)
	return &pager{query: q, visit: visit, skip: skip, take: take}
}

func (p *pager) offer(m Match) error {
	if !p.query.Matcher.Match(m.Entry) {
		return nil
	}

	p.total++
	if p.total <= p.skip || p.total-p.skip > p.take {
		return nil
	}
	return p.visit(m)
}

func (p *pager) finish(rest []Match) (tool.Pagination, error) {
	for _, m := range rest {
		if err := p.offer(m); err != nil {
			return tool.Pagination{}, err
		}
	}
	_, _, pagination := p.query.Window.Of(p.total)
	return pagination, nil
}
