package snapshot

import (
	"reflect"
	"testing"

	"scribe/cmd/scribe-html/internal/shown"
)

// A field of any other kind of text would reach the page with its secrets.
func TestEveryTextOfASnapshotIsMasked(t *testing.T) {
	seen := map[reflect.Type]bool{reflect.TypeFor[shown.Text](): true}

	var walk func(path string, kind reflect.Type)
	walk = func(path string, kind reflect.Type) {
		if seen[kind] {
			return
		}
		seen[kind] = true

		switch kind.Kind() {
		case reflect.Bool, reflect.Int, reflect.Int64:
		case reflect.Pointer, reflect.Slice:
			walk(path, kind.Elem())
		case reflect.Struct:
			for field := range kind.Fields() {
				walk(path+"."+field.Name, field.Type)
			}
		default:
			t.Errorf("%s is a %s, and must be a shown.Text", path, kind)
		}
	}
	walk("Snapshot", reflect.TypeFor[Snapshot]())
}
