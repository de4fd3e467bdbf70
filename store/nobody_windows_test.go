package store

import "testing"

func runAsNobody(t *testing.T) {
	t.Skip("Windows has no root")
}
