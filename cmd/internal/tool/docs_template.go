package tool

import (
	"path"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/projects"
)

// fragment is a template that gives an edit its text, with the values for it.
type fragment struct {
	name   string
	values args.Object
}

// decodeText fills the options of an edit whose text is its content or a
// template. The metadata's other keys are then that template's variables.
func (r *DocsRequest) decodeText(d *args.Decoder, into actionRequest) (content string, from fragment, err error) {
	if r.Template == "" {
		if content, err = r.content(); err != nil {
			return "", fragment{}, err
		}
		return content, fragment{}, r.decodeMetadata(d, into)
	}

	values, err := d.Take("metadata.", r.Metadata, into.metadata())
	return valueOr(r.Content, ""), fragment{name: r.Template, values: values}, err
}

// text returns what an edit writes. Content that the template does not show follows it.
func (f fragment) text(c *call, p *projects.Project, content string) (string, error) {
	if f.name == "" {
		return content, nil
	}

	name := f.name
	if path.Ext(name) == "" {
		name += ".md"
	}
	rendered, err := c.writer(p).Fragment(name, content, args.Marshal(f.values))
	if err == nil && len(rendered) == 0 {
		return "", store.Errorf("TEMPLATE_ERROR", "the template %s gives no text", name)
	}
	return string(rendered), err
}
