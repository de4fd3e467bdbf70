package templates

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"scribe/store/templates/internal/jinja"
)

// Context is the data that a template is rendered with.
type Context struct {
	ProjectName string
	ProjectSlug string
	// Author is "Scribe" if empty. It is printed in the scaffold files.
	Author string
	// Agent is the author if empty.
	Agent string
	Time  time.Time
	// Content is markdown for the body of a report. If empty, the metadata's
	// "content" is used.
	Content string
	// Variables is the repository's variables.json: a JSON object, or empty.
	// Each of its keys is a variable, and wins over the fields above but Content.
	Variables json.RawMessage
	// Metadata is a JSON object, or empty. It is the variable "metadata", and
	// each of its keys is a variable that wins over Variables.
	Metadata json.RawMessage
}

func (c Context) variables() (*jinja.Dict, error) {
	repository, err := jinja.DecodeObject(c.Variables)
	if err != nil {
		return nil, fmt.Errorf("template variables: %w", err)
	}
	metadata, err := jinja.DecodeObject(c.Metadata)
	if err != nil {
		return nil, fmt.Errorf("template metadata: %w", err)
	}

	all := &jinja.Dict{}
	for _, layer := range []*jinja.Dict{c.standard(), repository, metadata} {
		// Upper case goes first, so that a key given in upper case keeps its own value.
		for key, value := range layer.All() {
			all.Set(strings.ToUpper(key), value)
		}
		for key, value := range layer.All() {
			// A key such as "namespace" must not take a function away from the base templates.
			if !jinja.IsGlobal(key) {
				all.Set(key, value)
			}
		}
	}

	all.Set("metadata", metadata)
	if c.Content != "" {
		all.Set("content", c.Content)
		all.Set("CONTENT", c.Content)
	}
	return all, nil
}

func (c Context) standard() *jinja.Dict {
	author := cmp.Or(c.Author, "Scribe")
	now := c.Time.UTC()
	d := &jinja.Dict{}
	d.Set("project_name", c.ProjectName)
	d.Set("project_slug", c.ProjectSlug)
	d.Set("project_root", ".") // committed files hold no absolute path
	d.Set("author", author)
	d.Set("agent", cmp.Or(c.Agent, author))
	d.Set("date_utc", now.Format("2006-01-02 15:04:05 UTC"))
	d.Set("timestamp", now.Format(time.RFC3339))
	d.Set("utcnow", now.Format(time.RFC3339))
	d.Set("version", "1.0")
	d.Set("status", "active")
	d.Set("content", "")
	return d
}
