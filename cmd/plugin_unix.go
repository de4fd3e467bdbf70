//go:build unix

package cmd

import (
	"syscall"

	"scribe/store"
)

// execPlugin replaces this process, so that signals reach the plugin itself.
func execPlugin(program string, args, environ []string) error {
	return store.FileError("run", program, syscall.Exec(program, append([]string{program}, args...), environ))
}
