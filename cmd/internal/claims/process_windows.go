package claims

import "os"

func isRunning(process int) bool {
	found, err := os.FindProcess(process)
	if err != nil {
		return false
	}
	_ = found.Release() // Only its handle is closed.

	return true
}
