package tool

import (
	"crypto/rand"
	"strings"

	"scribe/store"
	"scribe/store/projects"
)

// invocation is one line of TOOL_LOG.jsonl, with the Python Scribe's keys. It
// holds no argument, and of an error only the code, since either may be secret.
type invocation struct {
	Timestamp  string      `json:"timestamp"`
	Session    string      `json:"session_id"`
	Tool       string      `json:"tool_name"`
	Status     string      `json:"status"`
	DurationMS float64     `json:"duration_ms"`
	Format     string      `json:"format_requested,omitempty"`
	Project    string      `json:"project_name,omitempty"`
	Agent      string      `json:"agent_id,omitempty"`
	Error      string      `json:"error_message,omitempty"`
	Provenance *provenance `json:"provenance,omitempty"`
}

// provenance says which bytes a file tool saw.
type provenance struct {
	Path     string `json:"path"`
	SHA256   string `json:"sha256"`
	Size     int64  `json:"byte_size"`
	Encoding string `json:"encoding,omitempty"`
	Mode     string `json:"mode"`
}

// record adds the call to the tool log, if that can be done without a trace in
// git. It is best effort: a read-only checkout does without.
func (c *call) record(reply *Reply) {
	if c.openErr != nil {
		return
	}
	w := c.workspace
	mayStart := c.provenance != nil && isRepository(w.Root())
	if !w.Exists(store.Dir) && !mayStart {
		return
	}

	p := c.current
	if p == nil {
		p, _ = c.project() // A call needs none.
	}
	line, _ := store.MarshalRecord(c.invocation(reply, p))

	// In a project's folder, only the record's own ignore rules hide it.
	if p != nil && w.Prepared() && strings.HasPrefix(p.Dir, store.Dir+"/") && w.LogCall(p.Dir, line) == nil {
		return
	}
	if dir, err := w.MakeStateDir("."); err == nil {
		_ = w.LogCall(dir, line)
	}
}

func (c *call) invocation(reply *Reply, p *projects.Project) invocation {
	s := c.session
	if s.id == "" {
		s.id = strings.ToLower(rand.Text()[:16])
	}

	entry := invocation{
		Timestamp:  c.now.UTC().Format("2006-01-02T15:04:05.000000-07:00"),
		Session:    s.id,
		Tool:       c.tool.Name,
		Status:     "success",
		DurationMS: float64(s.Now().Sub(c.now).Microseconds()) / 1000,
		Format:     c.common.Format,
		Agent:      Clip(c.common.Agent, 200),
		Error:      reply.Code,
		Provenance: c.provenance,
	}
	if !reply.OK {
		entry.Status = "error"
	}
	if p != nil {
		entry.Project = p.Name
	}
	return entry
}

func isRepository(dir string) bool {
	_, found, _ := store.FindRoot(dir)
	return found
}
