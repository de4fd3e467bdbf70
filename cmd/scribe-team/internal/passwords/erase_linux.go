package passwords

import "unsafe"

// erase overwrites an argument. The strings of os.Args are the very bytes that
// the kernel shows to other users, and there is no other way to change those.
func erase(argument string) {
	shown := unsafe.Slice(unsafe.StringData(argument), len(argument))
	for i := range shown {
		shown[i] = '*'
	}
}
