//go:build bench

// Dump prints, for scripts/check-symbols, a line of JSON with the symbols of
// each file that is named on a line of its input, and the time they took to find.
package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"time"

	"scribe/cmd/internal/symbols"
)

type file struct {
	Path    string
	Bytes   int
	Seconds float64
	Symbols []symbols.Symbol
}

func main() {
	if err := dump(); err != nil {
		fmt.Fprintln(os.Stderr, "dump:", err)
		os.Exit(1)
	}
}

func dump() error {
	paths := bufio.NewScanner(os.Stdin)
	out := json.NewEncoder(os.Stdout)
	for paths.Scan() {
		content, err := os.ReadFile(paths.Text())
		if err != nil {
			return err
		}

		start := time.Now()
		found := symbols.Find(paths.Text(), content)
		seconds := time.Since(start).Seconds()

		if err := out.Encode(file{Path: paths.Text(), Bytes: len(content), Seconds: seconds, Symbols: found}); err != nil {
			return err
		}
	}
	return paths.Err()
}
