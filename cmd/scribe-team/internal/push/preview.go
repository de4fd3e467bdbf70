package push

import (
	"context"
	"path"
	"slices"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store/text"
)

// Unsent lists the documents whose present text the database lacks, and the
// files that cannot be read. It writes nothing.
func (c Clone) Unsent(ctx context.Context, db database.Querier) (files []string, skipped []error, err error) {
	p := &pusher{Clone: c}
	if err := p.findLibraries(); err != nil {
		return nil, nil, err
	}
	all, err := p.listDocuments()
	if err != nil {
		return nil, nil, err
	}

	type version struct{ Path, Hash string }
	sent, err := database.Collect[version](ctx, db, `SELECT path, sha256 FROM team.document_versions WHERE repository_id = $1`, c.ID)
	if err != nil {
		return nil, nil, err
	}

	files = []string{}
	for _, d := range all {
		file := path.Clean(d.Path)
		content, _, err := c.Workspace.ReadText(file)
		if err != nil {
			p.Skipped = append(p.Skipped, err)
		} else if !slices.Contains(sent, version{Path: file, Hash: text.Hash(content)}) {
			files = append(files, file)
		}
	}

	slices.Sort(files)
	return slices.Compact(files), p.Skipped, nil
}
