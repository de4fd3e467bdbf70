package database

import (
	"context"
	"strings"

	"github.com/jackc/pgx/v5"
)

// addRoles creates the two roles if the user may, and gives those that exist their rights.
func (b *bootstrap) addRoles(ctx context.Context, tx pgx.Tx) error {
	for _, role := range []struct{ name, grants string }{
		{name: b.writer(), grants: readerGrants + writerGrants},
		{name: b.reader(), grants: readerGrants},
	} {
		exists, err := b.addRole(ctx, tx, role.name)
		if err != nil {
			return err
		}
		if !exists {
			b.setup.MissingRoles = append(b.setup.MissingRoles, role.name)
		}
		if !exists || !b.commit {
			continue
		}

		// Granting every time mends a database that was restored without its rights.
		names := strings.NewReplacer("{database}", quoted(b.Database()), "{role}", quoted(role.name))
		if _, err := tx.Exec(ctx, names.Replace(role.grants)); err != nil {
			return err
		}
	}

	if !b.commit {
		return nil
	}
	const mayChange = `SELECT EXISTS (SELECT FROM pg_roles
		WHERE rolname = $1 AND has_table_privilege(oid, 'team.stored_entries', 'UPDATE, DELETE, TRUNCATE'))`
	return tx.QueryRow(ctx, mayChange, b.writer()).Scan(&b.setup.Unbound)
}

// addRole reports whether the role is there afterwards, or in a preview would be.
func (b *bootstrap) addRole(ctx context.Context, tx pgx.Tx, role string) (exists bool, err error) {
	var mayCreate bool
	err = tx.QueryRow(ctx, `
		SELECT EXISTS (SELECT FROM pg_roles WHERE rolname = $1), rolsuper OR rolcreaterole
		FROM pg_roles WHERE rolname = current_user`, role).Scan(&exists, &mayCreate)
	if err != nil || exists || !mayCreate {
		return exists, err
	}

	// A host may refuse what the user's attributes allow. The savepoint then keeps the schema.
	err = pgx.BeginFunc(ctx, tx, func(savepoint pgx.Tx) error {
		return b.step(ctx, savepoint, "create the role "+role, CreateRole(role))
	})
	if hasState(err, noPrivilege) {
		return false, nil
	}

	b.setup.NewRoles = append(b.setup.NewRoles, role)
	return true, err
}

// CreateRole returns the statement that creates one of the two roles.
func CreateRole(name string) string {
	return "CREATE ROLE " + quoted(name) + " LOGIN;"
}
