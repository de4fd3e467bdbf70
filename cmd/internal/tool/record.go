package tool

import (
	"crypto/rand"
	"path"
	"strings"

	"scribe/store"
)

// maxToolLog is the size at which the tool log rolls over.
const maxToolLog = 4 << 20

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
	w := c.workspace
	s := c.session
	if c.openErr != nil || (!w.Exists(store.Dir) && (c.provenance == nil || !isRepository(w.Root()))) {
		return
	}
	if s.id == "" {
		s.id = strings.ToLower(rand.Text()[:16])
	}
	entry := invocation{
		Timestamp: c.now.UTC().Format("2006-01-02T15:04:05.000000-07:00"), Session: s.id, Tool: c.tool.Name, Status: "success",
		DurationMS: float64(s.Now().Sub(c.now).Microseconds()) / 1000, Format: c.common.Format,
		Agent: Clip(c.common.Agent, 200), Error: reply.Code, Provenance: c.provenance,
	}
	if !reply.OK {
		entry.Status = "error"
	}
	p := c.current
	if p == nil {
		p, _ = c.project()
	}
	if p != nil {
		entry.Project = p.Name
	}
	line, _ := store.MarshalRecord(entry)
	mark := []byte(`{"timestamp":"`)
	isIgnored := p != nil && w.Prepared() && strings.HasPrefix(p.Dir, store.Dir+"/")
	if isIgnored && w.AppendLocal(path.Join(p.Dir, "TOOL_LOG.jsonl"), line, mark, maxToolLog) == nil {
		return
	}
	if dir, err := w.MakeStateDir("."); err == nil {
		_ = w.AppendLocal(dir+"/TOOL_LOG.jsonl", line, mark, maxToolLog)
	}
}

func isRepository(dir string) bool {
	_, found, _ := store.FindRoot(dir)
	return found
}
