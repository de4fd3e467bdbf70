package tool

import (
	"cmp"
	"math"
	"strings"
	"time"

	"scribe/cmd/internal/symbols"
	"scribe/cmd/internal/where"
	"scribe/cmd/internal/wording"
	"scribe/store"
	"scribe/store/logs"
	"scribe/store/text"
)

// WhereRequest asks for the files that a task will touch.
type WhereRequest struct {
	Common
	Task   string `json:"task" alias:"query" arg:"required"`
	Limit  *int   `json:"n" alias:"limit" doc:"Files; default 10"`
	Budget int    `json:"budget" doc:"Tokens"`
}

// WhereResult is the files, the best first, and what the record says of them. It holds no secret.
type WhereResult struct {
	Reply
	Files         []WhereFile `json:"files"`
	Decisions     []WhereNote `json:"decisions"`
	Failures      []WhereNote `json:"failures"`
	MoreDecisions int         `json:"more_decisions,omitempty"`
	MoreFailures  int         `json:"more_failures,omitempty"`
	Truncated     bool        `json:"truncated"` // The budget, or a reply's bound, left something out.
}

// WhereFile is a file that the task may touch.
type WhereFile struct {
	Path    string        `json:"path"`
	Score   float64       `json:"score"`
	Kind    where.Kind    `json:"kind"`
	Why     []string      `json:"why"`
	Symbols []WhereSymbol `json:"symbols"`
}

// WhereSymbol is a definition that matches the task.
type WhereSymbol struct {
	Name      string `json:"name"`
	Kind      string `json:"kind"`
	Line      int    `json:"line"`
	EndLine   int    `json:"end_line"`
	Signature string `json:"signature,omitempty" compact:"-"`
}

// WhereNote is a standing decision, or a failure, about some of the files.
type WhereNote struct {
	ID       string    `json:"id"`
	Stamp    string    `json:"ts"`
	Message  string    `json:"message"`
	Why      string    `json:"why,omitempty"`
	Files    []string  `json:"files"`
	Disputed bool      `json:"disputed,omitempty"`
	Time     time.Time `json:"-"`
}

func findWhere(c *call, r *WhereRequest) (*WhereResult, error) {
	limit := *cmp.Or(r.Limit, new(10))
	if limit < 1 {
		return nil, store.Invalid("the number of files is %d, but must be 1 or more", limit)
	}
	if r.Budget < 0 {
		return nil, store.Invalid("the budget is %d, but must be 1 or more", r.Budget)
	}

	question := where.Question{
		Task:      r.Task,
		Limit:     limit,
		Workspace: c.workspace,
		Settings:  c.settings,
		Cache:     where.CacheOf(c.workspace.Root()),
		Now:       time.Now(), // It is compared with the times of files.
	}
	if report := c.session.Progress; report != nil {
		question.Progress = func(done, total int) { report("reading files", done, total) }
	}

	answer, err := where.Find(question)
	if err != nil {
		return nil, err
	}
	for _, warning := range answer.Warnings {
		c.warn("%s", warning)
	}
	return c.fitWhere(newWhereResult(answer), r.Budget)
}

func newWhereResult(answer where.Answer) *WhereResult {
	result := &WhereResult{Decisions: newWhereNotes(answer.Decisions), Failures: newWhereNotes(answer.Failures)}
	for _, file := range answer.Files {
		shown := WhereFile{
			Path:    text.MaskSecrets(file.Path),
			Score:   math.Round(file.Score*100) / 100,
			Kind:    file.Kind,
			Why:     file.Why,
			Symbols: []WhereSymbol{},
		}
		for _, symbol := range file.Symbols {
			shown.Symbols = append(shown.Symbols, newWhereSymbol(symbol))
		}
		result.Files = append(result.Files, shown)
	}
	return result
}

func newWhereSymbol(symbol symbols.Symbol) WhereSymbol {
	const longest = 120

	// A signature that was cut may end in half of a secret, which could not be masked.
	signature := symbol.Signature
	if strings.HasSuffix(signature, "…") {
		signature = signature[:strings.LastIndexByte(signature, ' ')+1] + "…"
	}

	return WhereSymbol{
		Name:      wording.OneLine(symbol.Name, longest),
		Kind:      symbol.Kind,
		Line:      symbol.Line,
		EndLine:   symbol.EndLine,
		Signature: wording.OneLine(signature, longest),
	}
}

func newWhereNotes(notes []where.Note) []WhereNote {
	const longest = 300

	shown := make([]WhereNote, len(notes))
	for i, note := range notes {
		e := note.Entry
		reasoning, _ := e.Meta.Reasoning()
		shown[i] = WhereNote{
			ID:       e.ID,
			Stamp:    e.Time.Format(logs.TimeLayout),
			Message:  wording.OneLine(e.Message, longest),
			Why:      wording.OneLine(reasoning.Why, longest),
			Disputed: note.Disputed,
			Time:     e.Time,
		}
		for _, file := range note.Files {
			shown[i].Files = append(shown[i].Files, text.MaskSecrets(file))
		}
	}
	return shown
}
