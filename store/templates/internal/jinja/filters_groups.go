package jinja

import "slices"

// groupFilter returns one of the filters that make a list of lists.
func groupFilter(name string) filter {
	switch name {
	case "batch":
		return filterBatch
	case "slice":
		return filterSlice
	case "groupby":
		return filterGroupBy
	}
	return nil
}

func groupSize(v Value, name string) int {
	size := asInt(v)
	if size < 1 {
		fail("%s needs a number of at least 1", name)
	}
	checkItems(size)
	return size
}

func filterBatch(r *run, v Value, args arguments) Value {
	a := args.bind(required("linecount"), optional("fill_with", nil))
	size := groupSize(a[0], "batch")

	var rows list
	for row := range slices.Chunk(r.items(v), size) {
		if a[1] != nil {
			row = slices.Concat(row, slices.Repeat(list{a[1]}, size-len(row)))
		}
		rows = append(rows, row)
	}
	return rows
}

func filterSlice(r *run, v Value, args arguments) Value {
	a := args.bind(required("slices"), optional("fill_with", nil))
	count := groupSize(a[0], "slice")
	items := r.items(v)
	size := len(items) / count
	longer := len(items) % count // So many columns have one more.

	var columns list
	for i := range count {
		column := items[i*size+min(i, longer) : (i+1)*size+min(i+1, longer)]
		if a[1] != nil && i >= longer {
			column = slices.Concat(column, list{a[1]})
		}
		columns = append(columns, column)
	}
	return columns
}

func filterGroupBy(r *run, v Value, args arguments) Value {
	a := args.bind(required("attribute"), optional("default", nil), optional("case_sensitive", false))
	label := func(item Value) Value {
		if found := r.follow(item, a[0]); isDefined(found) || a[1] == nil {
			return found
		}
		return a[1]
	}
	key := func(item Value) Value { return r.sortKey(a[2], nil)(label(item)) }

	var groups list
	for rest := r.sorted(r.items(v), key, 1); len(rest) > 0; {
		size := 1
		for size < len(rest) && r.equal(key(rest[0]), key(rest[size])) {
			size++
		}
		groups = append(groups, tuple{label(rest[0]), rest[:size]})
		rest = rest[size:]
	}
	return groups
}

// groupPart returns a part of what groupby gives by its name, if v may be such a pair.
func groupPart(v tuple, name string) (part Value, ok bool) {
	i := slices.Index([]string{"grouper", "list"}, name)
	if i < 0 || len(v) != 2 || !isA[list](v[1]) {
		return nil, false
	}
	return v[i], true
}

func filterDictSort(r *run, v Value, args arguments) Value {
	a := args.bind(optional("case_sensitive", false), optional("by", "key"), optional("reverse", false))
	by := slices.Index([]string{"key", "value"}, asText(a[1]))
	if by < 0 {
		fail("dictsort sorts by key or by value")
	}

	direction := 1
	if truth(a[2]) {
		direction = -1
	}
	return r.sorted(as[*Dict](v, "a dict").pairs(), r.sortKey(a[0], by), direction)
}
