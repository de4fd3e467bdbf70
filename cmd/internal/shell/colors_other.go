//go:build !windows

package shell

import "os"

// enableColors has nothing to do: these terminals obey escape sequences unasked.
func enableColors(*os.File) bool { return true }
