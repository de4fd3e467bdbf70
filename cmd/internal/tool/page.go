package tool

import (
	"cmp"

	"scribe/store"
)

// Paging is the arguments that choose a page.
type Paging struct {
	Page     *int `json:"page"`
	PageSize *int `json:"page_size"`
}

// Pagination places a page among all the rows.
type Pagination struct {
	Page     int  `json:"page"`
	PageSize int  `json:"page_size"`
	Total    int  `json:"total_count"`
	HasNext  bool `json:"has_next"`
	HasPrev  bool `json:"has_prev"`
}

// Window is a page that has been checked.
type Window struct {
	page, size int
	most       int // The rows past it are on no page; 0 for no bound.
}

// Window checks the arguments. A limit alone is the size of a page; along with
// a page size, it bounds the rows of all pages together.
func (p Paging) Window(limit *int, usual int) (Window, error) {
	for name, value := range map[string]*int{"page": p.Page, "page_size": p.PageSize, "the limit": limit} {
		if value != nil && *value < 1 {
			return Window{}, store.Invalid("%s is %d, but must be 1 or more", name, *value)
		}
	}

	w := Window{page: *cmp.Or(p.Page, new(1)), size: *cmp.Or(p.PageSize, limit, &usual)}
	if limit != nil && p.PageSize != nil {
		w.most = *limit
	}
	return w, nil
}

// Of returns the rows to skip and to take, out of total.
func (w Window) Of(total int) (skip, take int, p Pagination) {
	reach := min(total, cmp.Or(w.most, total))
	skip = reach
	if w.page-1 <= reach/w.size {
		skip = (w.page - 1) * w.size
	}
	take = min(w.size, reach-skip)

	return skip, take, Pagination{
		Page:     w.page,
		PageSize: w.size,
		Total:    total,
		HasNext:  skip+take < reach,
		HasPrev:  w.page > 1,
	}
}

func pageOf[T any](rows []T, w Window) ([]T, Pagination) {
	skip, take, pagination := w.Of(len(rows))
	return append([]T{}, rows[skip:skip+take]...), pagination
}
