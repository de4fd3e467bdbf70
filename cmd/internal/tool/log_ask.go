package tool

import (
	"reflect"
	"slices"

	"scribe/cmd/internal/args"
	"scribe/store"
)

// askLog is the tool query_entries. Showing one entry and listing the decisions
// are arguments of it, since every further tool costs a client's context.
func askLog(c *call, r *QueryRequest) (Result, error) {
	switch {
	case r.ID != "":
		if err := r.takesOnly("id"); err != nil {
			return nil, err
		}
		return showEntry(c, r.ID)
	case r.Decisions != "":
		if err := r.takesOnly("decisions", "limit", "page", "page_size", "search_scope"); err != nil {
			return nil, err
		}
		return listDecisions(c, r)
	}
	return queryEntries(c, r)
}

// takesOnly refuses an argument that would have no effect beside the first of some.
func (r *QueryRequest) takesOnly(names ...string) error {
	names = append(names, args.Names(reflect.TypeFor[Scoped]())...)

	request := reflect.ValueOf(r).Elem()
	for _, field := range reflect.VisibleFields(request.Type()) {
		name := field.Tag.Get("json")
		if name == "" || name == "-" || slices.Contains(names, name) {
			continue
		}

		value := request.FieldByIndex(field.Index)
		isEmptyList := value.Kind() == reflect.Slice && value.Len() == 0
		if !value.IsZero() && !isEmptyList {
			return store.Invalid("%s cannot go with %s", name, names[0])
		}
	}
	return nil
}
