package tool

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"scribe/store"
	"scribe/tree"
)

// TreeRequest asks for a map of a folder.
type TreeRequest struct {
	Common
	Path          string `json:"root_path" alias:"path" doc:"A folder of the repository"`
	ExpandLarge   *bool  `json:"expand_large"`
	MaxFiles      *int   `json:"max_files" alias:"max_file_count" doc:"A folder with more is summarised; default 50"`
	Depth         int    `json:"depth"`
	Budget        int    `json:"budget" doc:"Tokens"`
	SanitizeNames bool   `json:"sanitize_names" arg:"hidden"`
	NoDefaults    bool   `json:"no_defaults" doc:"Also list node_modules, build and dot-folders"`
	NoFollow      bool   `json:"no_follow" arg:"hidden"`

	// A person may name any folder, and have the map written as it is made.
	Dir    string      `json:"-"`
	Out    io.Writer   `json:"-"`
	Layout tree.Format `json:"-"`
	Color  bool        `json:"-"`
}

// TreeResult is the map.
type TreeResult struct {
	Reply
	XML       string `json:"xml"`
	Files     int    `json:"file_count"`
	Truncated bool   `json:"truncated"` // A budget closed some folders.
	Budget    int    `json:"budget,omitempty"`
	Root      string `json:"root" compact:"-"`
}

func mapTree(c *call, r *TreeRequest) (*TreeResult, error) {
	view, options, err := r.settle(c)
	if err != nil {
		return nil, err
	}
	dir := r.Dir
	if dir == "" {
		resolved, err := c.workspace.Resolve(cmp.Or(r.Path, "."))
		if err != nil {
			return nil, err
		}
		dir = c.workspace.Abs(resolved)
	}
	scanned, err := tree.Scan(dir, options)
	if err != nil {
		return nil, store.FileError("map", cmp.Or(r.Path, dir), err)
	}
	result := &TreeResult{Files: scanned.FileCount(), Budget: r.Budget, Root: dir}
	if view.Format == tree.Paths {
		for _, warning := range scanned.Warnings() {
			c.warn("%s", warning)
		}
	}
	var xml strings.Builder
	if result.Truncated, err = scanned.Render(cmp.Or[io.Writer](r.Out, &xml), view); err != nil {
		if errors.Is(err, tree.ErrBudget) {
			return nil, store.Invalid("%w", err)
		}
		return nil, store.FileError("write", "the map", err)
	}
	if r.Budget == 0 && !c.fits(xml.Len()) {
		result.Budget = maxReplyBytes / tree.BytesPerToken * 3 / 4
		c.warn(
			"the whole map has %d tokens, too many for a reply, so this one has a budget of %d; for the rest, map a folder with root_path",
			xml.Len()/tree.BytesPerToken,
			result.Budget,
		)
		xml.Reset()
		view.Budget = result.Budget
		result.Truncated, err = scanned.Render(&xml, view)
	}
	result.XML = xml.String()
	return result, err
}

func (r *TreeRequest) settle(c *call) (tree.View, tree.Options, error) {
	settings, err := c.settings.Tree()
	view := tree.View{
		Format: cmp.Or(r.Layout, tree.XML), MaxFiles: *cmp.Or(r.MaxFiles, &settings.MaxFiles), Depth: r.Depth, Budget: r.Budget,
		ExpandLarge: *cmp.Or(r.ExpandLarge, new(settings.ExpandLarge && r.MaxFiles == nil)), SanitizeNames: r.SanitizeNames, Color: r.Color,
	}
	options := tree.Options{Defaults: settings.DefaultIgnores, Ignore: settings.Ignore, NoDefaults: r.NoDefaults, NoFollow: r.NoFollow}
	if err == nil && view.MaxFiles < 1 {
		err = store.Invalid("the most files that a folder may list is %d, but must be 1 or more", view.MaxFiles)
	}
	if invalid := view.Validate(); err == nil && invalid != nil {
		err = store.Invalid("%w", invalid)
	}
	return view, options, err
}
