package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"scribe/cmd/scribe-html/internal/browser"
)

const rows = ".results .message"

func TestInABrowser(t *testing.T) {
	t.Parallel()
	b := startBrowser(t)
	s := newStory(t)
	address := s.page("--base", "main")

	for name, test := range map[string]func(visit, story){
		"the views show the record":    showsTheRecord,
		"search":                       searches,
		"filters":                      filters,
		"each entry has a link":        linksToEntries,
		"every link leads somewhere":   linksLeadSomewhere,
		"the keyboard":                 worksByKeyboard,
		"light and dark":               changesColours,
		"the policy forbids additions": forbidsAdditions,
	} {
		t.Run(name, func(t *testing.T) { test(open(t, b, address, ""), s) })
	}

	t.Run("an address restores its filters", func(t *testing.T) {
		v := open(t, b, address, "#timeline?q=retry&agent=PLANNER&from=2026-03-02")
		v.sees(rows, "Retry at night")
		equal(t, "the agent's field", v.value(`document.querySelector("[name=agent]").value`), "PLANNER")
	})

	t.Run("a cut timeline says so", func(t *testing.T) {
		v := open(t, b, s.page("--limit", "2"), "#timeline")
		v.sees(".notice li", "The timeline keeps the newest 2 entries of 9; scribe log query reads them all")
		v.goTo("#entry/" + s.first)
		v.sees(".entry-card > .message", "Retry in the request")
	})

	t.Run("a new record", func(t *testing.T) { linksLeadSomewhere(open(t, b, newRepository(t).page(), ""), s) })
	t.Run("a long timeline", func(t *testing.T) { drawsInParts(t, b) })
	t.Run("a disagreement and a loss", func(t *testing.T) { warnsTheReviewer(t, b) })
	t.Run("text stays text", func(t *testing.T) { keepsTextAsText(t, b) })
}

func showsTheRecord(v visit, _ story) {
	v.sees("h1", "What queue adds")
	v.sees(".stat strong", "2", "1", "1", "1")
	v.sees(".item .message", "Retry charges")

	v.click("nav a", "Overview")
	v.sees(".ring span", "60%", "0%")
	v.sees(".hand-off a", "Park what is dead")
	v.click("a", "Refunds are paid twice")
	v.sees(".entry-card > .message", "Refunds are paid twice")
	contains(v, "the marks", fmt.Sprint(v.texts(".entry-card .pill")), "Still open")

	v.click("nav a", "Timeline")
	contains(v, "the rows", fmt.Sprint(v.texts(".row .why")), "Next Park what is dead")

	v.click("nav a", "Board")
	v.sees(".waiting .message, .waiting .needs", "Launch", "Needs Park dead charges")
	v.sees(".ready .message", "Park dead charges")
	v.sees(".verdict", "Only claimed in words", "Passed, but the code has changed", "Passed on this very code")
	v.click(".evidence a", "git status")
	v.sees(".entry-card > .message", "Passed: git status --short")

	v.click("nav a", "Decisions")
	v.sees(".decision h2, .decision dd, .chain a", "Retry from a queue", "It must outlive a deploy", "Retry at night", "Retry in the request")

	v.click("nav a", "Plans")
	v.click(".shelf a", "Notes")
	v.sees(".prose td > code, .prose .align-right > strong", "x", "y")
	v.click(".prose a", "the release")
	v.sees(".target:focus", "Release")
	v.set(".shelf select", projectDir+"NOTES.md")
	v.sees(".level-1", "Notes")
}

func searches(v visit, s story) {
	v.press("/")
	check(v, v.tab.Type("GATEWAY timed"))
	v.sees(rows, "The gateway timed out")
	v.sees(".message mark", "gateway", "timed")
	v.sees(".total", "1 of 9 entries")
	v.sees(".chip", "Success0", "Info0", "Plan0", "Decision0", "Error1", "Bug0", "New on this branch0")

	for query, want := range map[string][]string{
		"night retry":    {"Retry at night"},
		`"night retry"`:  nil,
		`"retry at"`:     {"Retry at night"},
		"outlive":        {"Retry from a queue"},
		"ticket=pay-7":   {"Tidy the folder"},
		"cafe\u0301":     {"Index the café's menu"},
		s.first[:8]:      {"Retry in the request"},
		`.* (unclosed [`: nil,
	} {
		v.set("[name=q]", query)
		v.sees(rows, want...)
	}
}

func filters(v visit, _ story) {
	v.goTo("#timeline")
	v.click(".chip", "Error")
	v.click(".chip", "Bug")
	v.sees(rows, "Refunds are paid twice", "The gateway timed out")
	v.click(".chip", "Bug")
	v.sees(rows, "The gateway timed out")
	v.click("button", "Clear")

	v.set("[name=agent]", "Builder")
	v.sees(rows, "Retry from a queue", "Tidy the folder", "The gateway timed out")
	v.click(".chip", "New on this branch")
	v.sees(rows, "Retry from a queue")
	v.click("button", "Clear")

	v.set("[name=file]", "./billing/gateway.go")
	v.sees(rows, "Tidy the folder", "The gateway timed out")
	v.set("[name=file]", "search/")
	v.sees(rows, "Index the café's menu")
	v.click("button", "Clear")

	v.set("[name=from]", "2026-03-03")
	v.set("[name=to]", "2026-03-03")
	v.sees(rows, "Index the café's menu", "The gateway timed out")
	v.set("[aria-label=Project]", "billing")
	v.sees(rows, "The gateway timed out")

	// A day is the reader's own.
	check(v, v.tab.Call("Emulation.setTimezoneOverride", browser.Params{"timezoneId": "Asia/Tokyo"}, nil))
	v.set("[name=to]", "2026-03-03")
	v.sees(rows, "The gateway timed out", "Retry at night")
}

func linksToEntries(v visit, s story) {
	v.goTo("#timeline?q=night")
	v.click(rows, "Retry at night")
	equal(v, "the address", v.value("location.hash"), "#entry/"+s.second)
	v.sees(".row .message", "Retry from a queue", "Retry in the request")

	check(v, v.tab.Eval(`new Promise(done => { addEventListener("hashchange", () => done()); history.back() })`, nil))
	v.sees(rows, "Retry at night")

	v.goTo("#entry/" + strings.ToUpper(s.standing[:8]))
	v.sees(".entry-card > .message", "Retry from a queue")
	for _, wrong := range []string{"#entry/ffffffffffff", "#entry/%E0%A4", "#entry"} {
		v.goTo(wrong)
		v.sees("h1", "This page has no such entry")
	}
}

// slips is what JavaScript makes of a value that is missing, or is no text, and what a dead link says.
var slips = regexp.MustCompile(`undefined|NaN|null|false|\[object|no such`)

func linksLeadSomewhere(v visit, _ story) {
	check(v, v.tab.Emulate(360, 740, "dark"))
	v.everyLink(func(fragment string) {
		if slip := slips.FindString(v.texts("main")[0]); slip != "" {
			v.Errorf("%s shows %q", fragment, slip)
		}
		equal(v, "the headings of "+fragment, len(v.texts("h1")), 1)
		v.fits(fragment)
	})
}

func worksByKeyboard(v visit, _ story) {
	v.press("Tab")
	v.sees(":focus", "Skip to the content")
	v.press("Tab", "Tab", "Tab", "Enter")
	v.sees("h1:focus", "Board")

	v.press("3", "j")
	v.sees(":focus", "Retry from a queue")

	v.press("/", "r", "e", "t", "r", "y", "Enter", "j", "j", "k")
	v.sees(":focus", "Retry at night")
	v.press("Enter")
	v.sees(".entry-card > .message", "Retry at night")
}

func changesColours(v visit, _ story) {
	const paper = "getComputedStyle(document.body).backgroundColor"
	light := v.value(paper)

	check(v, v.tab.Emulate(1280, 800, "dark"))
	dark := v.value(paper)
	if dark == light {
		v.Errorf("the page is %s in both", dark)
	}

	v.click(".theme", "")
	equal(v, "after one switch", v.value(paper), light)
	v.click(".theme", "")
	equal(v, "after two", v.value(paper), dark)
}

// forbidsAdditions also shows that the tests would notice a complaint of the browser.
func forbidsAdditions(v visit, _ story) {
	v.value(`document.head.append(Object.assign(document.createElement("style"), {textContent: "main { display: none }"}))`)
	equal(v, "the view", v.value(`getComputedStyle(document.querySelector("main")).display`), "grid")

	if err := v.tab.Eval(`document.body.innerHTML = "<b>markup</b>"`, nil); err == nil {
		v.Error("the page can parse markup")
	}
	contains(v, "the console", fmt.Sprint(v.tab.Problems), "Content Security Policy")
	v.tab.Problems = nil
}

func drawsInParts(t *testing.T, b *browser.Browser) {
	r := newRepository(t)
	r.write("lines", "The oldest\n"+strings.Repeat("One of many\n", 149))
	r.scribe("log", "append", "--split", "--file", "lines")

	v := open(t, b, r.page(), "#timeline")
	equal(t, "the rows at first", len(v.texts(rows)), 50)
	v.click("button", "Show more (100 left)")
	equal(t, "the rows then", len(v.texts(rows)), 100)
	v.set("[name=q]", "oldest")
	v.sees(rows, "The oldest")

	v.goTo("#overview")
	v.value(`document.querySelector(".bars a:last-child").click()`)
	v.sees(".total", "150 entries")
}

func warnsTheReviewer(t *testing.T, b *browser.Browser) {
	r := newRepository(t)
	over := r.log("Five days", "--status", "decision")
	slip := r.log("A slip")
	r.log("An awkward fact")
	r.commit()

	r.log("Mended", "--closes", r.log("Broken", "--status", "bug"))
	r.log("Three days", "--status", "decision", "--supersedes", over)
	r.log("Seven days", "--status", "decision", "--supersedes", over)
	r.scribe("log", "redact", slip, "--reason", "Wrong project")
	r.write(progressLog, regexp.MustCompile(`.*An awkward fact.*\n`).ReplaceAllString(r.read(progressLog), ""))

	r.write(projectDir+"CHECKLIST.md", "# List\n\n```\n- [ ] Hidden by the open block\n")

	v := open(t, b, r.page("--base", "main"), "")
	v.sees(".notice.tone-error h2", "1 entry removed or changed without a tombstone")
	v.sees(".pill.tone-bug")
	contains(t, "the removals", fmt.Sprint(v.texts(".notice.tone-info")), "Wrong project")
	v.goTo("#decisions")
	v.sees(".rivals a", "Seven days", "Three days")
	v.goTo("#board")
	contains(t, "the board's notices", fmt.Sprint(v.texts(".notice")), "CHECKLIST.md")
}

// keepsTextAsText serves the page as a web host would. Every address in its text is that same server's.
func keepsTextAsText(t *testing.T, b *browser.Browser) {
	var content atomic.Value
	var strays atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if request.URL.Path != "/page.html" {
			strays.Add(1)
		}
		fmt.Fprint(w, content.Load())
	}))
	t.Cleanup(server.Close)

	markup := `</script><!--<script>console.error(1)</script><img src=` + server.URL + `/a onerror=console.error(2)>"'&amp;{{data}}`
	long := strings.Repeat("W", 300)
	r := newRepository(t)
	r.commit()
	r.scribe("project", "set", "--description", markup+long)
	id := r.log(markup, "--agent", markup[:40], "--status", "decision", "--why", markup+long, "--next", markup, "--meta", "__proto__="+markup)
	r.log(long+" \u202egnp.exe \x1b[31m", "--status", "bug", "--agent", "constructor", "--about", long[:200])

	r.write(projectDir+"CHECKLIST.md", "# List\n\n## "+long+"\n- [x] <b>bold</b> "+long+" | proof=<i>proof</i>\n")
	r.write(projectDir+"ODD #1?.md", strings.ReplaceAll(`# Odd

![chart](SERVER/b.png) [script](javascript:console.error(3)) [data](data:text/html,x) [site](SERVER/c) <img src="SERVER/d">

<link rel="stylesheet" href="SERVER/e"><meta http-equiv="refresh" content="0; url=SERVER/f"><iframe src="SERVER/g"></iframe>

<style>@import "SERVER/h";</style>
`, "SERVER", server.URL))
	content.Store(r.scribe("html", "--base", "main"))

	v := open(t, b, server.URL+"/page.html", "#entry/"+id)
	v.sees(".entry-card > .message", markup)
	v.goTo("#timeline?status=bug")
	v.sees(rows, long+` \u202egnp.exe \x1b[31m`)

	v.goTo("#plans")
	v.click(".shelf a", "Odd")
	v.sees(".prose a", "chart", "site")
	contains(t, "the document", v.texts(".prose")[0], `<style>@import`)

	check(t, v.tab.Emulate(360, 740, "light"))
	v.everyLink(func(fragment string) {
		v.sees("main :is(img, script, style, link, meta, iframe, i, [onerror])")
		v.fits(fragment)
	})
	equal(t, "the other requests that the server got", strays.Load(), 0)
}
