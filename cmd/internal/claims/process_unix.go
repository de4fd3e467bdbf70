//go:build !windows

package claims

import (
	"errors"
	"syscall"
)

// isRunning asks with the signal 0, which is never delivered.
func isRunning(process int) bool {
	return !errors.Is(syscall.Kill(process, 0), syscall.ESRCH)
}
