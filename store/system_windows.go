package store

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

// rename waits out editors, indexers and virus scanners: Windows refuses to
// replace a file that another program has open.
func (w *Workspace) rename(from, to string) error {
	deadline := time.Now().Add(5 * time.Second)
	for pause := time.Millisecond; ; pause = min(2*pause, 200*time.Millisecond) {
		err := w.files.Rename(from, to)
		busy := errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
		if !busy || time.Now().After(deadline) {
			return err
		}
		time.Sleep(pause)
	}
}

// syncDir has nothing to do: Windows cannot flush a folder, and NTFS journals
// its renames.
func (w *Workspace) syncDir(string) error { return nil }

// keepOwner has nothing to do: a new file takes its folder's access list.
func keepOwner(*os.File, fs.FileInfo) {}

// fileNumber tells a file from the others. A listing has no such number on
// Windows, but it has the instant at which the file was made.
func fileNumber(info fs.FileInfo) uint64 {
	if data, ok := info.Sys().(*syscall.Win32FileAttributeData); ok {
		return uint64(data.CreationTime.Nanoseconds())
	}
	return 0
}

// mayChangeFolder cannot tell on Windows, where the rename of a folder fails whole.
func mayChangeFolder(string) error { return nil }

func isOtherDevice(err error) bool {
	return errors.Is(err, windows.ERROR_NOT_SAME_DEVICE)
}
