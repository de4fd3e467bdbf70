package tool

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"scribe/store"
	"scribe/store/config"
	"scribe/tree"
)

// TreeRequest asks for a map of a folder.
type TreeRequest struct {
	Common
	Path          string `json:"root_path" alias:"path" doc:"A folder of the repository"`
	ExpandLarge   *bool  `json:"expand_large" doc:"List large folders too"`
	MaxFiles      *int   `json:"max_files" alias:"max_file_count" doc:"A folder with more is summarised; default 50"`
	Depth         int    `json:"depth"`
	Budget        int    `json:"budget" doc:"Tokens"`
	Symbols       bool   `json:"symbols" doc:"List what each file defines"`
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
	dir, err := r.folder(c)
	if err != nil {
		return nil, err
	}
	result, err := r.draw(c, dir, r.Budget)
	if err != nil || r.Budget > 0 || c.fits(len(result.XML)) {
		return result, err
	}

	budget := c.room(maxReplyBytes).left / tree.BytesPerToken * 3 / 4
	c.warn("the whole map has %d tokens, too many for a reply, so this one has a budget of %d; for the rest, map a folder with root_path",
		len(result.XML)/tree.BytesPerToken, budget)
	return r.draw(c, dir, budget)
}

func (r *TreeRequest) folder(c *call) (string, error) {
	if r.Dir != "" {
		return r.Dir, nil
	}

	resolved, err := c.workspace.Resolve(cmp.Or(r.Path, "."))
	if err != nil {
		return "", err
	}
	return c.workspace.Abs(resolved), nil
}

func (r *TreeRequest) draw(c *call, dir string, budget int) (*TreeResult, error) {
	settings, err := c.settings.Tree()
	if err != nil {
		return nil, err
	}
	view := r.view(settings, budget)
	if r.Symbols {
		view.Focus.Symbols = symbolsBelow(c, dir)
	}
	if view.MaxFiles < 1 {
		return nil, store.Invalid("the most files that a folder may list is %d, but must be 1 or more", view.MaxFiles)
	}
	if err := view.Validate(); err != nil {
		return nil, store.Invalid("%w", err)
	}

	options := tree.Options{Defaults: settings.DefaultIgnores, Ignore: settings.Ignore, NoDefaults: r.NoDefaults, NoFollow: r.NoFollow}
	scanned, err := scanFor(c, view, dir, options)
	if err != nil {
		return nil, store.FileError("map", cmp.Or(r.Path, dir), err)
	}
	if view.Format == tree.Paths {
		for _, warning := range scanned.Warnings() {
			c.warn("%s", warning)
		}
	}

	var xml strings.Builder
	cut, err := scanned.Render(cmp.Or[io.Writer](r.Out, &xml), view)
	if errors.Is(err, tree.ErrBudget) {
		return nil, store.Invalid("%w", err)
	}
	if err != nil {
		return nil, store.FileError("write", "the map", err)
	}
	return &TreeResult{XML: xml.String(), Files: scanned.FileCount(), Truncated: cut, Budget: budget, Root: dir}, nil
}

func (r *TreeRequest) view(settings config.Tree, budget int) tree.View {
	return tree.View{
		Format:        cmp.Or(r.Layout, tree.XML),
		MaxFiles:      valueOr(r.MaxFiles, settings.MaxFiles),
		ExpandLarge:   valueOr(r.ExpandLarge, settings.ExpandLarge && r.MaxFiles == nil),
		Depth:         r.Depth,
		Budget:        budget,
		SanitizeNames: r.SanitizeNames,
		Color:         r.Color,
		Focus:         &tree.Focus{},
	}
}
