package mcp

import (
	"encoding/json"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
)

// revisions are the versions of the protocol, the newest first. That one has
// no handshake; the others open with "initialize".
var revisions = [...]string{"2026-07-28", "2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05"}

const instructions = "scribe keeps this repository's record of work. Call prime to resume, or set_project to start. " +
	"Take an item with next (claim=true). Find code with where; before changing it, ask why, and query_entries (decisions=standing). " +
	"Log each decision with append_entry (status=decision, why; supersedes=ID if it reverses one), and each failure and bug " +
	"(closes=ID for its fix). " +
	"Prove an item in a shell: scribe run --check ITEM -- COMMAND. That tests pass counts only if they were run so. " +
	"Keep the plans true with manage_docs. Before you stop, leave a hand-off: append_entry with next."

type params struct {
	ProtocolVersion string          `json:"protocolVersion"`
	Name            string          `json:"name"`
	Arguments       json.RawMessage `json:"arguments"`
	Cursor          string          `json:"cursor"`
	Meta            struct {
		Version      string          `json:"io.modelcontextprotocol/protocolVersion"`
		Capabilities json.RawMessage `json:"io.modelcontextprotocol/clientCapabilities"`
	} `json:"_meta"`
}

type implementation struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

type capabilities struct {
	Tools struct{} `json:"tools"`
}

// stamp is what the newest revision adds to each result.
type stamp struct {
	ResultType string      `json:"resultType,omitempty"`
	Meta       *resultMeta `json:"_meta,omitempty"`
}

// cached tells such a client how long an answer holds.
type cached struct {
	TTL   int    `json:"ttlMs,omitempty"`
	Scope string `json:"cacheScope,omitempty"`
}

func (s *Server) dispatch(method string, raw json.RawMessage) (any, *failure) {
	var p params
	if raw != nil {
		if err := json.Unmarshal(raw, &p); err != nil {
			return nil, &failure{Code: invalidParams, Message: "cannot read the params: " + err.Error()}
		}
	}

	self := implementation{Name: "scribe", Version: s.Version}
	if method == "initialize" {
		return initialize(p, self), nil
	}
	if problem := checkVersion(p); problem != nil {
		return nil, problem
	}

	var mark stamp
	var cache cached
	if p.Meta.Version == revisions[0] || method == "server/discover" {
		mark = stamp{ResultType: "complete", Meta: &resultMeta{Server: self}}
		cache = cached{TTL: 3_600_000, Scope: "public"}
	}

	switch method {
	case "server/discover":
		return discovery{
			stamp:        mark,
			cached:       cache,
			Versions:     revisions[:],
			Capabilities: capabilities{},
			Instructions: instructions,
		}, nil
	case "ping":
		return mark, nil
	case "tools/list":
		if p.Cursor != "" {
			return nil, &failure{Code: invalidParams, Message: "the list has one page, so no cursor is valid"}
		}
		return toolList{stamp: mark, cached: cache, Tools: s.tools()}, nil
	case "tools/call":
		return s.call(p, mark)
	}
	return nil, &failure{Code: methodNotFound, Message: "unknown method " + string(args.Marshal(method[:min(len(method), 100)]))}
}

type resultMeta struct {
	Server implementation `json:"io.modelcontextprotocol/serverInfo"`
}

type handshake struct {
	Version      string         `json:"protocolVersion"`
	Capabilities capabilities   `json:"capabilities"`
	Server       implementation `json:"serverInfo"`
	Instructions string         `json:"instructions"`
}

func initialize(p params, self implementation) handshake {
	h := handshake{Version: p.ProtocolVersion, Server: self, Instructions: instructions}
	if !slices.Contains(revisions[1:], h.Version) {
		h.Version = revisions[1]
	}
	return h
}

type discovery struct {
	stamp
	cached
	Versions     []string     `json:"supportedVersions"`
	Capabilities capabilities `json:"capabilities"`
	Instructions string       `json:"instructions"`
}

func checkVersion(p params) *failure {
	type offer struct {
		Supported []string `json:"supported"`
		Requested string   `json:"requested"`
	}
	switch version := p.Meta.Version; {
	case version != "" && !slices.Contains(revisions[:], version):
		return &failure{
			Code:    unsupportedVersion,
			Message: "Unsupported protocol version",
			Data:    offer{Supported: revisions[:], Requested: version},
		}
	case version == revisions[0] && !strings.HasPrefix(string(p.Meta.Capabilities), "{"):
		return &failure{Code: invalidParams, Message: "_meta lacks io.modelcontextprotocol/clientCapabilities"}
	}
	return nil
}

type toolList struct {
	stamp
	cached
	Tools []description `json:"tools"`
}

type description struct {
	Name        string      `json:"name"`
	Description string      `json:"description"`
	Schema      args.Schema `json:"inputSchema"`
	Annotations hints       `json:"annotations"`
}

type hints struct {
	ReadOnly    bool `json:"readOnlyHint"`
	Destructive bool `json:"destructiveHint"`
}

func (s *Server) tools() []description {
	var list []description
	for _, t := range s.Session.Tools() {
		list = append(list, description{
			Name:        t.Name,
			Description: t.Summary,
			Schema:      t.Schema(),
			Annotations: hints{ReadOnly: !t.Writes(), Destructive: t.Destroys()},
		})
	}
	return list
}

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

func (s *Server) call(p params, mark stamp) (any, *failure) {
	t, err := s.Session.Lookup(p.Name)
	if err != nil {
		reply := tool.Failure(err)
		return nil, &failure{
			Code:    invalidParams,
			Message: strings.TrimSuffix(reply.Error+"; "+reply.Suggestion, "; "),
			Data:    reply,
		}
	}

	result := s.Session.Call(t, p.Arguments)
	var out callResult
	if err := tool.GuardRendering(result, func() { out = s.render(result) }); err != nil {
		failed := tool.Failure(err)
		failed.Format = result.Envelope().Format
		out = s.render(failed)
	}
	out.stamp = mark
	return out, nil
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
