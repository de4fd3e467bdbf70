//go:build !linux

package index

import "os"

// quickFolder has no quicker way here, so os.Root takes every stamp.
type quickFolder struct{}

func (*quickFolder) enter(*os.Root, string) {}

func (*quickFolder) stamp(string) (found stamp, ok bool) { return stamp{}, false }

func (*quickFolder) close() {}
