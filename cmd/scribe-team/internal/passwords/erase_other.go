//go:build !linux

package passwords

// erase leaves the argument in the list of processes. The manual says to use PGPASSWORD.
func erase(string) {}
