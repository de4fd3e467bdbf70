package database

import (
	"slices"
	"strings"
	"testing"
)

func TestAProgramGetsThePasswordOnlyInItsEnvironment(t *testing.T) {
	const want = `--dbname=host='one,two' port='1,2' user='ana' dbname='it\'s' connect_timeout='4' sslmode=`
	for _, url := range []string{
		"postgres://ana:hunter2@one:1,two:2/it's?sslmode=prefer",
		"postgres://ana@one:1,two:2/it's?password=hunter2&sslmode=prefer&sslpassword=hunter3",
		`host=one,two port=1,2 user=ana sslpassword='a sslmode=hunter3' password=hunter2 dbname='it\'s' sslmode=prefer`,
	} {
		server, err := At(url)
		if err != nil {
			t.Fatal(err)
		}

		program := server.Program(t.Context(), "pg_dump")
		args := strings.Join(program.Args, " ")
		if strings.Contains(args, "hunter") || !strings.Contains(args, want) || !slices.Contains(program.Env, "PGPASSWORD=hunter2") {
			t.Errorf("%s gives %s", url, args)
		}
	}
}
