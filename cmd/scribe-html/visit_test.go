package main

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"scribe/cmd/scribe-html/internal/browser"
)

func startBrowser(t *testing.T) *browser.Browser {
	if testing.Short() {
		t.Skip("a browser takes too long for -short")
	}

	b, err := browser.Start()
	if errors.Is(err, browser.ErrNotInstalled) && os.Getenv("REQUIRE_BROWSER") == "" {
		t.Skip(err)
	}
	check(t, err)
	t.Cleanup(func() { check(t, b.Close()) })
	return b
}

// page writes the page outside the repository, and returns its address.
func (r repository) page(flags ...string) string {
	file := filepath.Join(r.TempDir(), "page.html")
	r.scribe(append([]string{"html", "-o", file}, flags...)...)
	return (&url.URL{Scheme: "file", Path: file}).String()
}

// visit is a reader at a page.
type visit struct {
	*testing.T
	tab *browser.Tab
}

// open fails its test if by the end the page has logged anything, or asked for anything but itself.
func open(t *testing.T, b *browser.Browser, address, fragment string) visit {
	tab, err := b.NewTab()
	check(t, err)
	t.Cleanup(func() {
		check(t, tab.Settle())
		equal(t, "the console", tab.Problems, "[]")
		equal(t, "the requests", tab.Requests, []string{address})
		check(t, tab.Close())
	})

	check(t, tab.Emulate(1280, 800, "light"))
	check(t, tab.Open(address+fragment))
	return visit{T: t, tab: tab}
}

// value runs JavaScript, and returns its value once the page has settled.
func (v visit) value(format string, args ...any) (value string) {
	v.Helper()
	check(v, v.tab.Eval("String("+fmt.Sprintf(format, args...)+")", &value))
	check(v, v.tab.Settle())
	return value
}

func (v visit) texts(selector string) (texts []string) {
	v.Helper()
	check(v, v.tab.Eval(fmt.Sprintf("[...document.querySelectorAll(%q)].map(node => node.textContent)", selector), &texts))
	return texts
}

func (v visit) sees(selector string, want ...string) {
	v.Helper()
	equal(v, selector+" at "+v.value("location.hash"), fmt.Sprintf("%q", v.texts(selector)), fmt.Sprintf("%q", want))
}

// click clicks the first element of a kind whose text starts so.
func (v visit) click(selector, text string) {
	v.Helper()
	v.value("[...document.querySelectorAll(%q)].find(node => node.textContent.startsWith(%q)).click()", selector, text)
}

func (v visit) goTo(fragment string) {
	v.Helper()
	v.value("location.hash = %q", fragment)
}

// set gives a field a value, as its reader would.
func (v visit) set(selector, value string) {
	v.Helper()
	v.value(`["input", "change"].map(name => Object.assign(document.querySelector(%q), {value: %q}).dispatchEvent(new Event(name)))`,
		selector, value)
}

func (v visit) press(keys ...string) {
	v.Helper()
	for _, key := range keys {
		check(v, v.tab.Press(key))
	}
}

// everyLink follows each link within the page, from view to view, and calls look at each place.
func (v visit) everyLink(look func(fragment string)) {
	v.Helper()
	queue := []string{"#overview"}
	seen := map[string]bool{queue[0]: true}

	for i := 0; i < len(queue); i++ {
		v.goTo(queue[i])
		look(queue[i])

		// The chart's bars, and the copies of a link for each project, add nothing.
		const links = `[...document.querySelectorAll('a[href^="#"]:not([tabindex], [href*="project="])')].map(a => a.getAttribute("href"))`
		var found []string
		check(v, v.tab.Eval(links, &found))
		for _, fragment := range found {
			if !seen[fragment] {
				seen[fragment] = true
				queue = append(queue, fragment)
			}
		}
	}
}

// fits fails if the page is wider than the screen.
func (v visit) fits(fragment string) {
	v.Helper()
	spare, err := strconv.Atoi(v.value("document.documentElement.clientWidth - document.documentElement.scrollWidth"))
	check(v, err)
	if spare < 0 {
		v.Errorf("%.80s is %d pixels wider than the screen", fragment, -spare)
	}
}
