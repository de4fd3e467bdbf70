package shell

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableColors asks the console to obey escape sequences, which an old one cannot.
func enableColors(console *os.File) bool {
	var mode uint32
	handle := windows.Handle(console.Fd())
	if err := windows.GetConsoleMode(handle, &mode); err != nil {
		return false
	}
	return windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
