package mcp

import (
	"encoding/json"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
)

// revisions are the versions of the protocol, the newest first. That one has
// no handshake; the others open with "initialize".
var revisions = [...]string{"2026-07-28", "2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05"}

const instructions = "scribe keeps this repository's record of work. Call prime to resume, or set_project to start. " +
	"Take an item with next (claim=true); add one with manage_docs (add_checklist_item). " +
	"Find a task's files with where; before changing them, ask why, and query_entries (decisions=standing). " +
	"Log each decision with append_entry (status=decision, why; supersedes=ID if it reverses one), and each failure and bug " +
	"(closes=ID for its fix). " +
	"Prove an item in a shell: scribe run --check ITEM -- COMMAND. That tests pass counts only if they were run so. " +
	"Read the plans with read_doc, and keep them true with manage_docs. Before you stop, leave a hand-off: append_entry with next."

const readOnlyInstructions = "scribe keeps this repository's record of work, and this server only reads it. Call prime to catch up. " +
	"Find a task's files with where; before changing them, ask why, and query_entries (decisions=standing). " +
	"Read the plans with read_doc."

func (s *Server) instructions() string {
	if s.Session.ReadOnly {
		return readOnlyInstructions
	}
	return instructions
}

type params struct {
	ProtocolVersion string          `json:"protocolVersion"`
	Name            string          `json:"name"`
	Arguments       json.RawMessage `json:"arguments"`
	Cursor          string          `json:"cursor"`
	RequestID       json.RawMessage `json:"requestId"` // Of the request that is cancelled.
	Meta            struct {
		ProgressToken json.RawMessage `json:"progressToken"`
		Version       string          `json:"io.modelcontextprotocol/protocolVersion"`
		Capabilities  json.RawMessage `json:"io.modelcontextprotocol/clientCapabilities"`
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

func (s *Server) dispatch(j *job) (any, *failure) {
	method := j.method
	p := j.params

	self := implementation{Name: "scribe", Version: s.Version}
	if method == "initialize" {
		return handshake{Version: agreedVersion(p), Server: self, Instructions: s.instructions()}, nil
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
			Instructions: s.instructions(),
		}, nil
	case "ping":
		return mark, nil
	case "tools/list":
		if p.Cursor != "" {
			return nil, &failure{Code: invalidParams, Message: "the list has one page, so no cursor is valid"}
		}
		return toolList{stamp: mark, cached: cache, Tools: s.tools()}, nil
	case "tools/call":
		return s.call(j, mark)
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

// agreedVersion returns the revision that answers an "initialize".
func agreedVersion(p params) string {
	if slices.Contains(revisions[1:], p.ProtocolVersion) {
		return p.ProtocolVersion
	}
	return revisions[1]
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

// hints are all spelt out, since a client takes an absent one for the worse case.
type hints struct {
	ReadOnly    bool `json:"readOnlyHint"`
	Destructive bool `json:"destructiveHint"`
	Idempotent  bool `json:"idempotentHint"`
	OpenWorld   bool `json:"openWorldHint"` // Never: a call cannot name an address.
}

func (s *Server) tools() []description {
	var list []description
	for _, t := range s.Session.Tools() {
		list = append(list, description{
			Name:        t.Name,
			Description: t.Summary,
			Schema:      t.Schema(),
			Annotations: hints{ReadOnly: !t.Writes(), Destructive: t.Destroys(), Idempotent: t.Repeatable()},
		})
	}
	return list
}
