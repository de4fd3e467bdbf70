//go:build bench

// Command stopwatch times a page in Chromium, for scripts/benchmarks.
//
// Given the page's file and a word, it opens the page, goes to the search, and
// types the word. It prints the nanoseconds until the first view was painted, those
// until the word's entries were, those that one more search took, and how many
// entries had the word.
package main

import (
	"errors"
	"fmt"
	"log"
	"net/url"
	"os"
	"time"

	"scribe/cmd/scribe-html/internal/browser"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: stopwatch FILE WORD")
	}

	b, err := browser.Start()
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(measure(b, os.Args[1], os.Args[2]), b.Close()); err != nil {
		log.Fatal(err)
	}
}

func measure(b *browser.Browser, file, word string) error {
	tab, err := b.NewTab()
	if err != nil {
		return err
	}
	if err := errors.Join(tab.Emulate(1280, 800, "light"), tab.Settle()); err != nil {
		return err
	}

	began := time.Now()
	if err := tab.Open((&url.URL{Scheme: "file", Path: file}).String()); err != nil {
		return err
	}
	painted := time.Since(began)

	if err := errors.Join(tab.Press("/"), tab.Type(word)); err != nil {
		return err
	}
	searched := time.Since(began)

	var found int
	if err := tab.Eval(`document.querySelectorAll(".results .row").length`, &found); err != nil {
		return err
	}

	// A common letter matches most entries, which is the most work.
	if err := tab.Eval(`document.activeElement.select()`, nil); err != nil {
		return err
	}
	began = time.Now()
	if err := tab.Type("e"); err != nil {
		return err
	}
	again := time.Since(began)

	if len(tab.Problems) > 0 {
		return fmt.Errorf("the page complained: %s", tab.Problems)
	}
	_, err = fmt.Println(painted.Nanoseconds(), searched.Nanoseconds(), again.Nanoseconds(), found)
	return err
}
