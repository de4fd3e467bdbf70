package mcp

import (
	"encoding/json"
	"strings"
	"unicode/utf8"

	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
)

type callResult struct {
	stamp
	Content    []content       `json:"content"`
	Structured json.RawMessage `json:"structuredContent,omitempty"`
	IsError    bool            `json:"isError,omitempty"`
}

type content struct {
	Type string `json:"type"`
	Text string `json:"text"`
}

func (s *Server) call(j *job, mark stamp) (any, *failure) {
	t, err := s.Session.Lookup(j.params.Name)
	if err != nil {
		reply := tool.Failure(err)
		return nil, &failure{
			Code:    invalidParams,
			Message: strings.TrimSuffix(reply.Error+"; "+reply.Suggestion, "; "),
			Data:    reply,
		}
	}

	j.report("working", 0, 0)
	s.Session.Progress = j.report
	s.Session.Measure = s.measure
	result := s.Session.CallUntil(j.cancelled, t, j.params.Arguments)

	var out callResult
	if err := tool.GuardRendering(result, func() { out = s.render(result) }); err != nil {
		failed := tool.Failure(err)
		failed.Format = result.Envelope().Format
		out = s.render(failed)
	}
	out.stamp = mark
	return out, nil
}

// measure counts the characters of a reply in the longest form that it is sent in.
func (s *Server) measure(result tool.Result) (size int) {
	// A result that cannot be shown is reported when it is rendered to be sent.
	_ = tool.GuardRendering(result, func() {
		out := s.render(result)
		size = max(utf8.RuneCountInString(out.Content[0].Text), utf8.RuneCount(out.Structured))
	})
	return size
}

func (s *Server) render(result tool.Result) callResult {
	reply := result.Envelope()
	out := callResult{IsError: !reply.OK}
	if reply.Format == tool.Both {
		out.Structured = view.JSON(result, false)
	}

	var text string
	if reply.Format == tool.Structured || reply.Format == tool.Compact {
		text = string(view.JSON(result, reply.Format == tool.Compact))
	} else {
		text = s.readable(result)
	}
	out.Content = []content{{Type: "text", Text: text}}
	return out
}

func (s *Server) readable(result tool.Result) string {
	style := view.Style{Client: true, Dir: result.Envelope().Workspace}
	switch result.(type) {
	case *tool.EntriesResult, *tool.ReadFileResult:
		style.Color = s.Session.Colors() != nil && *s.Session.Colors()
	}

	body := view.Readable(result, style)
	notes := view.Notes(result, style)
	if _, isXML := result.(*tool.TreeResult); isXML && notes != "" {
		for strings.Contains(notes, "--") { // It would end the comment.
			notes = strings.ReplaceAll(notes, "--", "- -")
		}
		notes = "<!-- " + notes + "-->"
	}
	return strings.TrimSuffix(body+notes, "\n")
}
