// Package soak writes to a database and reads from it for a while, to show that it loses nothing.
//
// It touches only a schema of its own, with a random name, which it removes.
package soak

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
)

const (
	schemaPrefix = "scribe_soak_"
	// patience is how long a write or a read may take, and how long the end waits for a server that is down.
	patience = 10 * time.Second
)

// Options say how long a soak lasts, and how often it writes.
type Options struct {
	Duration, Interval time.Duration
	Progress           func(task string, done, total int) // May be nil.
}

// Outcome is what a soak counted.
type Outcome struct {
	Schema     string  `json:"schema"`
	Writes     int     `json:"writes"` // Those that the server confirmed.
	Reads      int     `json:"reads"`
	Errors     int     `json:"errors"`
	Found      int     `json:"rows_found"` // Of the confirmed writes, at the end and with their text unchanged.
	Lost       int     `json:"rows_lost"`
	SlowestMS  float64 `json:"slowest_write_ms"`
	FirstError string  `json:"first_error,omitempty"`

	Others []string `json:"-"` // The schemas of soaks that are running, or were killed.
}

type soaker struct {
	Outcome
	server         database.Server
	writer, reader *pgx.Conn // Nil until needed, and after a failure.
	confirmed      []int64   // The numbers of the rows that were written.
}

// Run soaks until the time is up or ctx ends. An error means that it could not
// start, count or clean up; failures in between are counted.
func Run(ctx context.Context, server database.Server, options Options) (Outcome, error) {
	s := &soaker{server: server}
	s.Schema = schemaPrefix + strings.ToLower(rand.Text())
	defer disconnect(&s.writer)
	defer disconnect(&s.reader)

	if err := s.use(&s.writer, s.create); err != nil {
		return s.Outcome, err
	}
	s.work(ctx, options)

	countErr := s.persist(s.count)
	if err := s.persist(s.drop); err != nil {
		return s.Outcome, store.Errorf("SOAK_FAILED", "after %d writes, the scratch schema cannot be removed: %w", s.Writes, server.Explain(err)).
			WithHint("once the server answers, run in psql: DROP SCHEMA %s CASCADE", s.Schema)
	}
	return s.Outcome, countErr
}

func (s *soaker) work(ctx context.Context, options Options) {
	began := time.Now()
	ctx, cancel := context.WithTimeout(ctx, options.Duration)
	defer cancel()
	ticker := time.NewTicker(options.Interval)
	defer ticker.Stop()

	for number := int64(1); ctx.Err() == nil; number++ {
		if err := s.writeAndRead(number); err != nil {
			s.Errors++
			if s.FirstError == "" {
				s.FirstError = s.server.Explain(err).Error()
			}
		}
		if options.Progress != nil {
			options.Progress("soaking", int(time.Since(began).Seconds()), int(options.Duration.Seconds()))
		}

		select {
		case <-ctx.Done():
		case <-ticker.C:
		}
	}
}

// textFormat gives a row its text from its number, in Go and in SQL alike.
const textFormat = "[✅] [Agent: soak] Write %s of a soak"

// writeAndRead reads through a second connection, which sees only what is committed.
func (s *soaker) writeAndRead(number int64) error {
	line := fmt.Sprintf(textFormat, fmt.Sprint(number))
	err := s.use(&s.writer, func(ctx context.Context, conn *pgx.Conn) error {
		began := time.Now()
		_, err := conn.Exec(ctx, "INSERT INTO "+s.Schema+".entries (number, line) VALUES ($1, $2)", number, line)
		s.SlowestMS = max(s.SlowestMS, float64(time.Since(began).Microseconds())/1000)
		return err
	})
	if err != nil {
		return err
	}
	s.Writes++
	s.confirmed = append(s.confirmed, number)

	return s.use(&s.reader, func(ctx context.Context, conn *pgx.Conn) error {
		var stored string
		err := conn.QueryRow(ctx, "SELECT line FROM "+s.Schema+".entries WHERE number = $1", number).Scan(&stored)
		if errors.Is(err, pgx.ErrNoRows) || (err == nil && stored != line) {
			return store.Errorf("SOAK_FAILED", "the row %d does not read back as it was written", number)
		}
		if err == nil {
			s.Reads++
		}
		return err
	})
}

type action func(context.Context, *pgx.Conn) error

// use runs an action, and connects first if need be. No interrupt cuts it short,
// so that whether a write was made is always known.
func (s *soaker) use(conn **pgx.Conn, act action) (err error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()

	if *conn == nil {
		if *conn, err = s.server.Dial(ctx); err != nil {
			return err
		}
	}
	if err = act(ctx, *conn); err != nil {
		disconnect(conn)
	}
	return err
}

// persist is use, tried again while the server is out of reach.
func (s *soaker) persist(act action) error {
	deadline := time.Now().Add(patience)
	for {
		err := s.use(&s.writer, act)
		if store.CodeOf(s.server.Explain(err)) != database.Unreachable || time.Now().After(deadline) {
			return err
		}
		time.Sleep(200 * time.Millisecond)
	}
}

func disconnect(conn **pgx.Conn) {
	if *conn != nil {
		database.Close(*conn)
		*conn = nil
	}
}

func (s *soaker) create(ctx context.Context, conn *pgx.Conn) (err error) {
	if err := s.server.CheckMayCreate(ctx, conn); err != nil {
		return err
	}
	s.Others, err = database.Column[string](ctx, conn, `SELECT nspname::text FROM pg_namespace WHERE starts_with(nspname, $1)`, schemaPrefix)
	if err != nil {
		return err
	}

	_, err = conn.Exec(ctx, "CREATE SCHEMA "+s.Schema+" CREATE TABLE entries (number bigint PRIMARY KEY, line text NOT NULL)")
	return err
}

func (s *soaker) count(ctx context.Context, conn *pgx.Conn) error {
	query := "SELECT count(*) FROM " + s.Schema + ".entries JOIN unnest($1::bigint[]) number USING (number) WHERE line = format($2, number)"
	err := conn.QueryRow(ctx, query, s.confirmed, textFormat).Scan(&s.Found)
	s.Lost = s.Writes - s.Found
	return err
}

func (s *soaker) drop(ctx context.Context, conn *pgx.Conn) error {
	_, err := conn.Exec(ctx, "DROP SCHEMA IF EXISTS "+s.Schema+" CASCADE")
	return err
}
