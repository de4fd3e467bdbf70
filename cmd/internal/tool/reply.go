package tool

import (
	"errors"
	"slices"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/health"
)

// The formats of a reply.
const (
	Readable   = "readable"
	Structured = "structured"
	Compact    = "compact"
	Both       = "both"
)

// Common is the arguments that every tool takes.
type Common struct {
	Agent    string `json:"agent" alias:"agent_id"`
	Format   string `json:"format" enum:"readable,structured,compact,both"`
	RepoRoot string `json:"repo_root"`
	MaxChars int    `json:"max_chars" arg:"hidden"` // Raises the bound on a reply to a client.
}

// Scoped is Common, for a tool that works on a project.
type Scoped struct {
	Common
	Project string `json:"project"`
}

// Request is a tool's arguments: a struct that embeds Common or Scoped.
type Request interface {
	// Scope returns the common arguments, and the project's if there is one.
	Scope() (common *Common, project *string)
}

// Scope implements Request.
func (c *Common) Scope() (*Common, *string) { return c, nil }

// Scope implements Request.
func (s *Scoped) Scope() (*Common, *string) { return &s.Common, &s.Project }

// Reply is what every result has. Alone, it is the result of a failure.
//
// In a result, a field tagged compact:"-" is left out of the compact format.
type Reply struct {
	OK         bool              `json:"ok"`
	Code       string            `json:"code,omitempty"`
	Error      string            `json:"error,omitempty"`
	Suggestion string            `json:"suggestion,omitempty"`
	Project    string            `json:"project,omitempty"`
	WorkedIn   string            `json:"worked_in,omitempty"` // The workspace, if it is not the server's own.
	Warnings   []string          `json:"warnings,omitempty"`
	Healing    []string          `json:"parameter_healing,omitempty"`
	Reminders  []health.Reminder `json:"reminders,omitempty" compact:"-"`
	Format     string            `json:"-"` // As the request gave it.
	Workspace  string            `json:"-"` // Its root.
}

// Result is what a handler returns: a struct that embeds Reply.
type Result interface {
	Envelope() *Reply
}

// Envelope implements Result.
func (r *Reply) Envelope() *Reply { return r }

// Failure returns the result for an error.
func Failure(err error) *Reply {
	r := &Reply{}
	r.fail(err)
	return r
}

// fail marks a result as that of a failed operation or check.
func (r *Reply) fail(err error) {
	r.Code = "ERROR"
	r.Error = err.Error()
	if known, ok := errors.AsType[*store.Error](err); ok {
		r.Code = known.Code
		r.Suggestion = known.Hint
	}
}

// within names the part of a request that an error is about. Such a request is
// all or nothing.
func within(part string, err error) error {
	r := Failure(err)
	return &store.Error{Code: r.Code, Message: part + ": " + r.Error + "; nothing was written", Hint: r.Suggestion}
}

// Picked is a value of which only some keys are sent.
type Picked[T any] struct {
	Value T
	Keys  []string // All of them if nil.
}

// MarshalJSON writes the picked keys, in the order they were asked for.
func (p Picked[T]) MarshalJSON() ([]byte, error) {
	whole := args.Marshal(p.Value)
	if p.Keys == nil {
		return whole, nil
	}

	object, err := args.ParseObject(whole)
	picked := args.Object{}
	for _, key := range p.Keys {
		if value := object.Get(key); value != nil && picked.Get(key) == nil {
			picked = append(picked, args.Member{Key: key, Value: value})
		}
	}
	return args.Marshal(picked), err
}

// checkFields refuses a key that the rows do not have.
func checkFields(fields, known []string) error {
	for _, name := range fields {
		if !slices.Contains(known, name) {
			return store.Invalid("unknown field %q", name).WithChoices(name, known)
		}
	}
	return nil
}
