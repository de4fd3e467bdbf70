package cmd

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"
)

// A developer works on the record, through the shell or through MCP. Each method returns the structured reply.
type developer interface {
	addItem(text, needs string) reply
	claim() reply
	log(e loggedEntry) reply

	next() reply
	decisions() reply
	why(fileAndLine string) reply
	status() reply
	search(query string) reply
	prime() string
}

type loggedEntry struct {
	Message    string `json:"message"`
	Status     string `json:"status,omitempty"`
	Why        string `json:"why,omitempty"`
	Supersedes string `json:"supersedes,omitempty"`
	Closes     string `json:"closes,omitempty"`
	Next       string `json:"next,omitempty"`
}

type reply struct {
	*testing.T
	text string
}

func (r reply) at(path string) string {
	return lookUp(json.RawMessage(r.text), path)
}

// has takes paths, each followed by the value that it must have.
func (r reply) has(pairs ...string) {
	r.Helper()
	for ; len(pairs) > 1; pairs = pairs[2:] {
		if got := r.at(pairs[0]); got != pairs[1] {
			r.Errorf("%s is %q, not %q, in %.1000s", pairs[0], got, pairs[1], r.text)
		}
	}
}

type inShell struct{ r repository }

func (s inShell) run(words ...string) reply {
	s.r.Helper()
	return reply{s.r.T, s.r.must("scribe", append(words, "--agent", "claude", "--json")...)}
}

// given returns the flags that have a value, from names and values in turns.
func given(pairs ...string) (words []string) {
	for ; len(pairs) > 1; pairs = pairs[2:] {
		if pairs[1] != "" {
			words = append(words, pairs[:2]...)
		}
	}
	return words
}

func (s inShell) addItem(text, needs string) reply {
	return s.run(append([]string{"doc", "checklist"}, given("--add", text, "--needs", needs)...)...)
}

func (s inShell) log(e loggedEntry) reply {
	flags := given("--status", e.Status, "--why", e.Why, "--supersedes", e.Supersedes, "--closes", e.Closes, "--next", e.Next)
	return s.run(append([]string{"log", "append", e.Message}, flags...)...)
}

func (s inShell) claim() reply              { return s.run("next", "--claim") }
func (s inShell) next() reply               { return s.run("next") }
func (s inShell) decisions() reply          { return s.run("log", "decisions") }
func (s inShell) why(target string) reply   { return s.run("why", target) }
func (s inShell) status() reply             { return s.run("status") }
func (s inShell) search(query string) reply { return s.run("search", query) }
func (s inShell) prime() string             { return s.r.must("scribe", "prime") }

type overMCP struct{ c client }

// call takes the arguments as JSON, without their braces.
func (m overMCP) call(tool, arguments string) reply {
	m.c.Helper()
	object := "{" + strings.TrimPrefix(arguments+`, "format": "structured"}`, ", ")
	return reply{m.c.T, m.c.text(tool, object, false, "")}
}

func (m overMCP) addItem(text, needs string) reply {
	list := "[]"
	if needs != "" {
		list = `["` + needs + `"]`
	}
	return m.call("manage_docs", `"action": "add_checklist_item", "doc": "checklist", "content": "`+text+`", "metadata": {"needs": `+list+`}`)
}

func (m overMCP) log(e loggedEntry) reply {
	object, err := json.Marshal(e)
	if err != nil {
		m.c.Fatal(err)
	}
	return m.call("append_entry", strings.Trim(string(object), "{}"))
}

func (m overMCP) search(query string) reply {
	return m.call("manage_docs", `"action": "search", "metadata": {"query": "`+query+`"}`)
}

func (m overMCP) claim() reply            { return m.call("next", `"claim": true`) }
func (m overMCP) next() reply             { return m.call("next", "") }
func (m overMCP) decisions() reply        { return m.call("query_entries", `"decisions": "standing"`) }
func (m overMCP) why(target string) reply { return m.call("why", `"path": "`+target+`"`) }
func (m overMCP) status() reply           { return m.call("manage_docs", `"action": "project_health"`) }
func (m overMCP) prime() string           { return m.c.text("prime", "{}", false, "") }

// The story: a feature is built on a branch, with a decision that is reversed, a bug, and a claim
// that the tests pass when they do not. It is squashed, and someone comes back to a fresh clone.
func TestSomeoneWhoReturnsCanBelieveTheRecord(t *testing.T) {
	for name, enter := range map[string]func(repository) developer{
		"shell": func(r repository) developer { return inShell{r} },
		"MCP":   func(r repository) developer { return overMCP{r.connect("", "--agent", "claude")} },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			origin := newRepository(t)
			origin.write("envvar.py", "import os\n")
			origin.commit("Read variables")

			origin.must("git", "checkout", "--quiet", "-b", "lists")
			told := buildTheFeature(origin, enter(origin))
			origin.must("git", "checkout", "--quiet", "main")
			origin.must("git", "merge", "--quiet", "--squash", "lists")
			origin.commit("Lists in variables")
			origin.must("git", "branch", "--quiet", "-D", "lists")

			clone := repository{t, t.TempDir()}
			origin.must("git", "clone", "--quiet", "--no-local", ".", clone.dir)
			returning := enter(clone)
			askWhatIsNext(clone, returning)
			askWhatWasDecided(clone, returning, told)
			askWhetherTheTestsPassed(clone, returning)
		})
	}
}

// theTests pass once the code splits on the separator of paths. They need no program but git.
const theTests = "git grep --quiet pathsep envvar.py"

// decisionIDs are those of the story's two decisions.
type decisionIDs struct{ reversed, standing string }

func buildTheFeature(r repository, d developer) (ids decisionIDs) {
	item := d.addItem("Split lists in variables", "").at("items.0.id")
	d.addItem("Document the lists", item)
	d.next().has("items.#", "1", "waiting_items", "1")
	d.claim().has("items.0.id", item)
	runTheTests := append([]string{"run", "--agent", "claude", "--check", item, "--"}, strings.Fields(theTests)...)

	editAsAgent(r, "import os\nparts = value.split(',')\n")
	ids.reversed = d.log(loggedEntry{Message: "Split lists on commas", Status: "decision", Why: "Users type commas"}).at("id")
	if r.command("scribe", runTheTests...).Run() == nil {
		r.Fatal("the tests passed on the first try")
	}
	bug := d.log(loggedEntry{Message: "A path with a comma is cut in two", Status: "bug"}).at("id")
	d.log(loggedEntry{Message: "All tests pass", Status: "success"})
	r.commit("Split on commas")

	d.status().has("evidence.commands.0.state", "failed", "evidence.claims.0.state", "claimed", "checklist.done", "0")
	if r.command("scribe", "verify", "--require", "evidence").Run() == nil {
		r.Error("words passed for evidence")
	}

	editAsAgent(r, "import os\nparts = value.split(os.pathsep)\n")
	reversal := loggedEntry{Message: "Use the separator of paths", Status: "decision", Why: "No path has it", Supersedes: ids.reversed[:8]}
	ids.standing = d.log(reversal).at("id")
	r.must("scribe", runTheTests...)
	d.log(loggedEntry{Message: "Paths stay whole", Closes: bug[:8], Next: "Write the page on lists"}).has("closed_bug", bug)
	r.commit("Split on the separator")

	return ids
}

// editAsAgent writes the code, and sends the event that a client would.
func editAsAgent(r repository, code string) {
	r.write("envvar.py", code)

	event, err := json.Marshal(map[string]string{"file_path": filepath.Join(r.dir, "envvar.py")})
	if err != nil {
		r.Fatal(err)
	}
	hook := r.command("scribe", "hook", "edit", "--agent", "claude")
	hook.Stdin = strings.NewReader(`{"tool_name": "Edit", "tool_input": ` + string(event) + `}`)
	if out, err := hook.CombinedOutput(); err != nil || len(out) > 0 {
		r.Fatalf("the hook gave %v and printed %q", err, out)
	}
}

func askWhatIsNext(r repository, d developer) {
	d.next().has("items.#", "1", "items.0.text", "Document the lists", "hand_offs.0.text", "Write the page on lists", "claims", "absent")
	d.status().has("next_step.text", "Document the lists", "open_bugs.#", "0")

	briefing := d.prime()
	rest := briefing
	for _, want := range []string{"Write the page on lists", "Document the lists", "Use the separator of paths", "passed on this very code"} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			r.Fatalf("prime lacks %q, or has it too early:\n%s", want, briefing)
		}
	}
	for _, misleading := range []string{"Split lists on commas", "The riskiest assumption"} {
		if strings.Contains(briefing, misleading) {
			r.Errorf("prime has %q:\n%s", misleading, briefing)
		}
	}
}

func askWhatWasDecided(r repository, d developer, ids decisionIDs) {
	d.decisions().has("count", "1", "decisions.0.id", ids.standing, "decisions.0.why", "No path has it", "disagreements.#", "0")

	d.why("envvar.py:2").has(
		"commits.0.subject", "Lists in variables",
		"entries.0.id", ids.standing,
		"entries.1.id", ids.reversed,
		"entries.1.superseded_by.0", ids.standing,
	)

	// These are the words of the reversed decision alone.
	hits := d.search("split lists on commas").text
	standing := strings.Index(hits, "Use the separator of paths")
	if standing < 0 || standing > strings.Index(hits, "Split lists on commas") {
		r.Errorf("the reversed decision outranks its successor: %s", hits)
	}
}

func askWhetherTheTestsPassed(r repository, d developer) {
	d.status().has("evidence.commands.0.command", theTests, "evidence.commands.0.state", "passed", "evidence.items.0.state", "passed")
	r.must("scribe", "verify", "--require", "evidence")

	r.write("envvar.py", r.read("envvar.py")+"parts.sort()\n")
	d.status().has("evidence.commands.0.state", "stale", "evidence.items.0.state", "stale")
	if out, err := r.command("scribe", "verify", "--require", "evidence").CombinedOutput(); !strings.Contains(string(out), "EVIDENCE_STALE") {
		r.Errorf("verify on changed code gave %v: %s", err, out)
	}
}

func TestACompactListSaysWhatIsSuperseded(t *testing.T) {
	t.Parallel()
	m := overMCP{newRepository(t).connect("")}
	old := m.log(loggedEntry{Message: "Use a table", Status: "decision"}).at("id")
	successor := m.log(loggedEntry{Message: "Use a queue", Supersedes: old}).at("id")

	m.c.text("read_recent", `{"compact": true}`, false, "Use a table\tsuperseded by "+successor[:8])
	m.c.text("query_entries", `{"id": "`+old+`"}`, false, "🧭 decision")
}
