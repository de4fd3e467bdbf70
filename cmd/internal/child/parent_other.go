//go:build !linux

package child

import "syscall"

// endWithParent is possible only on Linux.
func endWithParent() *syscall.SysProcAttr {
	return nil
}
